import type { Books } from '../accounts/books.js';
import type { Card } from '../billing/payment-method.js';
import { usableCoupon } from './coupons.js';
import { cardOf, customerFor } from './customers.js';
import { LegacyError } from './errors.js';
import { checkPayer } from './gateway-rules.js';
import { gatewayFor } from './gateways.js';
import { lookUp } from './lookup.js';
import { offerFor, type Offer, type RecurRequest } from './offer.js';
import { livePlan } from './plans.js';
import { subscriptions, type Coupon, type Customer, type Gateway, type Plan, type Subscription } from './tables.js';
import { missingCard, wayToPay, type WayToPay } from './way-to-pay.js';

/** A Recur whose terms are in order: who is to pay what, and how. */
export interface Deal {
  offer: Offer;
  gateway: Gateway;
  way: WayToPay;
  customer: Customer;
  newCustomer?: Customer;
  card: Card | null;
  plan?: Plan;
  coupon?: Coupon;
  /** The subscription that this one takes over from. */
  renewed?: Subscription;
}

export const isFree = ({ dueNow, amount }: Offer): boolean => dueNow === 0 && amount === 0;

/** Recur's first step, which checks the terms. It stores nothing but a new customer. */
export async function settleTerms(books: Books, request: RecurRequest): Promise<Deal> {
  const gateway = await gatewayFor(books, request.gateway_id);
  const way = wayToPay(books, gateway, request);
  const lacksCard = way === 'card' && !request.credit_card;
  // A missing card is reported before the name that would have come from it. A coupon may yet make it needless.
  if (lacksCard && request.amount > 0 && !request.coupon) throw missingCard();
  const renewed =
    request.renew === undefined ? undefined : await lookUp(books, subscriptions, request.renew, 'renew', 5000);
  const plan = request.recur?.plan_id === undefined ? undefined : await livePlan(books, request.recur.plan_id);
  const customer = await customerFor(books, request);
  const newCustomer = request.customer_id === undefined ? customer : undefined;
  checkPayer(books, gateway, request, true);
  const coupon = await usableCoupon(books, request.coupon, { planId: plan?.id, customerId: customer.id });
  const card = request.credit_card ? cardOf(books, request.credit_card, customer) : null;
  const offer = offerFor(books, request, plan, coupon, card);
  if (lacksCard && !isFree(offer)) throw missingCard();
  if (way === 'checkout' && offer.dueNow > 0 && offer.amount === 0) {
    throw new LegacyError(5024, 'A checkout cannot take a first payment for a subscription that is free afterwards.');
  }
  return { offer, gateway, way, customer, newCustomer, card, plan, coupon, renewed };
}
