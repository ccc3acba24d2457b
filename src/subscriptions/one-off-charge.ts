import type { Books } from '../accounts/books.js';
import { askProcessor } from '../billing/ask-processor.js';
import { awaitCharge } from '../billing/awaiting.js';
import { recordCharge } from '../billing/transactions.js';
import type { Cents } from '../values/money.js';
import { declineReason, insertCharge } from './charges.js';
import { openCheckout } from './checkout/open.js';
import { priceWith, usableCoupon, useCoupon } from './coupons.js';
import { cardOf, customerFor } from './customers.js';
import { dialectOf } from './dialect.js';
import { checkPayer } from './gateway-rules.js';
import { gatewayFor } from './gateways.js';
import { queueEmails, queuePost } from './notices.js';
import { customers, subscriptions, type Charge, type Checkout, type Coupon, type Customer } from './tables.js';
import { digitsSent, missingCard, wayToPay, type ChargeRequest } from './way-to-pay.js';

export interface ChargeResult {
  amount: Cents;
  charge: Charge;
  declineReason?: string;
  newCustomer?: Customer;
  /** Set if the charge waits for its buyer. */
  checkout?: Checkout;
}

/** The real server passes over a coupon that is meant for subscriptions. */
async function couponFor(books: Books, code: string | undefined, customer?: Customer): Promise<Coupon | undefined> {
  const coupon = await usableCoupon(books, code, { customerId: customer?.id });
  return coupon?.applies_to === 'charge' || !dialectOf(books).copiesCostlyQuirks ? coupon : undefined;
}

export async function announceCharge(books: Books, charge: Charge): Promise<void> {
  queueEmails(books, { action: 'charge', customerId: charge.customer_id, charge });
  if (charge.customer_id === null || !dialectOf(books).postsDocumentedExtras) return;
  const theirs = await books.findBy(subscriptions, 'customer_id', [charge.customer_id]);
  for (const subscription of theirs.filter(({ active }) => active)) queuePost(books, 'charge', subscription, charge);
}

export async function chargeOnce(books: Books, request: ChargeRequest): Promise<ChargeResult> {
  const gateway = await gatewayFor(books, request.gateway_id);
  const hasCustomer = request.customer_id !== undefined || request.customer !== undefined;
  checkPayer(books, gateway, request, hasCustomer);
  const customer = hasCustomer ? await customerFor(books, request) : undefined;
  const newCustomer = request.customer_id === undefined ? customer : undefined;
  const coupon = await couponFor(books, request.coupon, customer);
  const amount = priceWith(coupon, 'charge', request.amount);

  const way = amount > 0 ? wayToPay(books, gateway, request) : 'booked';
  if (way === 'card' && !request.credit_card) throw missingCard();
  const method = request.credit_card ? cardOf(books, request.credit_card, customer) : null;
  const verdict = way === 'card' ? await askProcessor(books, method) : undefined;
  const payment = { amount, method, data: customer && { customer_id: customer.id } };
  const transaction =
    way === 'checkout' ? awaitCharge(books, { ...payment, method: null }) : recordCharge(books, payment, verdict);
  const charge = insertCharge(books, transaction, {
    gateway_id: gateway.id,
    customer_id: customer?.id ?? null,
    coupon: coupon?.code,
    card_last_four: digitsSent(books, way, method),
  });

  if (verdict?.failure_code) {
    if (newCustomer) books.update(customers, newCustomer, { deleted: true });
    return { amount, charge, declineReason: declineReason(verdict) };
  }
  if (coupon) useCoupon(books, coupon, customer?.id);
  if (newCustomer) queueEmails(books, { action: 'new_customer', customerId: newCustomer.id });
  const checkout = way === 'checkout' ? openCheckout(books, request, { charge_id: charge.id, amount }) : undefined;
  if (!checkout) await announceCharge(books, charge);
  return { amount, charge, newCustomer, checkout };
}
