import type { Books } from '../accounts/books.js';
import { askProcessor } from '../billing/ask-processor.js';
import type { Transaction } from '../billing/tables.js';
import { recordCharge } from '../billing/transactions.js';
import { merged } from '../values/collections.js';
import { cancelSubscription } from './cancel.js';
import { declineReason, insertCharge, linksOf } from './charges.js';
import { openCheckout } from './checkout/open.js';
import { useCoupon } from './coupons.js';
import { isFree, settleTerms, type Deal } from './deal.js';
import { dialectOf } from './dialect.js';
import { announceStart, queueEmails, queuePost } from './notices.js';
import type { Offer, RecurRequest } from './offer.js';
import { draftSubscription, labelsFor, linksIn, openSubscription } from './opening.js';
import { customers, subscriptions, type Charge, type Checkout, type Customer, type Subscription } from './tables.js';
import { digitsSent } from './way-to-pay.js';

type Decline = { declineReason: string };
/** With a checkout, the subscription waits for its buyer. */
type Start = { subscription: Subscription; charge?: Charge; checkout?: Checkout };

export type RecurResult = { offer: Offer } & (Decline | (Start & { newCustomer?: Customer }));

/** The card is put to the processor even when nothing is due today. */
async function takeFirstPayment(books: Books, deal: Deal): Promise<Decline | { transaction?: Transaction }> {
  const { offer, way, card: method, newCustomer } = deal;
  const labels = labelsFor(books, deal);
  const verdict = way === 'card' && !isFree(offer) ? await askProcessor(books, method, labels) : undefined;
  // With nothing up front and a price later, the first interval is free and leaves no charge record.
  const isDue = offer.start === books.today && (offer.dueNow > 0 || isFree(offer));
  const payment = isDue ? { amount: offer.dueNow, method } : undefined;
  const reason = declineReason(verdict);
  if (!reason) return { transaction: payment && recordCharge(books, merged(payment, labels), verdict) };

  if (payment) insertCharge(books, recordCharge(books, payment, verdict), linksIn(deal));
  if (newCustomer) books.update(customers, newCustomer, { deleted: true });
  return { declineReason: reason };
}

async function startAtOnce(books: Books, deal: Deal, request: RecurRequest): Promise<Decline | Start> {
  const payment = await takeFirstPayment(books, deal);
  if ('declineReason' in payment) return payment;
  const { transaction } = payment;
  const subscription = await openSubscription(books, deal, request.recur, transaction);
  // The real server names the coupon on the subscription alone.
  const coupon = dialectOf(books).copiesCostlyQuirks ? '' : subscription.coupon;
  // What starts at once has been to no checkout, whatever its gateway.
  const shown = { coupon, card_last_four: digitsSent(books, 'booked', deal.card) };
  return {
    subscription,
    charge: transaction && insertCharge(books, transaction, merged(linksOf(subscription), shown)),
  };
}

function awaitBuyer(books: Books, deal: Deal, request: RecurRequest): Start {
  const subscription = draftSubscription(books, deal, request.recur);
  const checkout = openCheckout(books, request, { subscription_id: subscription.id, amount: deal.offer.dueNow });
  return { subscription, checkout };
}

/** The real server does not wait for a buyer's answer to do either. */
async function useCouponAndEndRenewed(books: Books, deal: Deal, subscription: Subscription): Promise<void> {
  if (deal.coupon) useCoupon(books, deal.coupon, deal.customer.id);
  if (!deal.renewed) return;
  books.update(subscriptions, deal.renewed, { renewed: subscription.id });
  await cancelSubscription(books, deal.renewed, 'silently');
}

function announceCustomer(books: Books, subscription: Subscription): void {
  queueEmails(books, { action: 'new_customer', customerId: subscription.customer_id });
  if (dialectOf(books).postsDocumentedExtras) queuePost(books, 'new_customer', subscription);
}

export async function recur(books: Books, request: RecurRequest): Promise<RecurResult> {
  const deal = await settleTerms(books, request);
  const { offer, way, newCustomer } = deal;
  const start =
    way === 'checkout' && !isFree(offer) ? awaitBuyer(books, deal, request) : await startAtOnce(books, deal, request);
  if ('declineReason' in start) return { offer, ...start };

  await useCouponAndEndRenewed(books, deal, start.subscription);
  if (newCustomer) announceCustomer(books, start.subscription);
  if (!start.checkout) announceStart(books, start.subscription, start.charge);
  return { offer, newCustomer, ...start };
}
