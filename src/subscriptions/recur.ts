import type { Books } from '../accounts/books.js';
import { lastValidDay, type Card } from '../billing/payment-method.js';
import { openPaidRecurringCharge, openRecurringCharge, type Terms } from '../billing/recurring-charges.js';
import { askProcessor, recordCharge } from '../billing/transactions.js';
import { toModernLabels, toModernTerms, type LegacyTerms } from '../bridge/to-modern.js';
import { addDays, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { cancelSubscription } from './cancel.js';
import { declineReason, insertCharge, linksOf } from './charges.js';
import { priceWith, trialWith, usableCoupon, useCoupon } from './coupons.js';
import { cardOf, customerFor } from './customers.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { gatewayFor, isOffline } from './gateways.js';
import { lookUp } from './lookup.js';
import { announce, queueEmails, queuePost } from './notices.js';
import { missingCard, type ChargeRequest } from './one-off-charge.js';
import { livePlan } from './plans.js';
import { insertSubscription, paymentsInAll, urlFromPlan } from './subscription.js';
import {
  customers,
  subscriptions,
  type Charge,
  type Coupon,
  type Customer,
  type Plan,
  type Subscription,
} from './tables.js';
import { checkAskedEnd, endOf, intervalsBetween, startOf } from './term.js';

export interface RecurRequest extends ChargeRequest {
  renew?: number;
  recur?: {
    plan_id?: number;
    interval?: number;
    amount?: Cents;
    free_trial?: number;
    occurrences?: number;
    start_date?: Day;
    end_date?: Day;
    notification_url?: string;
  };
}

export interface Offer extends LegacyTerms {
  trial: number;
  /** What is charged at once: 0 when the start is later. */
  dueNow: Cents;
}

export type RecurResult = { offer: Offer } & (
  { declineReason: string } | { subscription: Subscription; charge?: Charge; newCustomer?: Customer }
);

/** Works out prices and dates from the request, over the plan's, with the coupon. */
function offerFor(
  books: Books,
  request: RecurRequest,
  plan: Plan | undefined,
  coupon: Coupon | undefined,
  card: Card | null,
): Offer {
  const { today, account } = books;
  const dialect = dialectOf(books);
  const asked = request.recur ?? {};
  const interval = asked.interval ?? plan?.interval;
  if (interval === undefined) throw new LegacyError(5011, 'recur.interval is required when there is no recur.plan_id.');

  const firstPrice = priceWith(coupon, 'first_payment', request.amount);
  const amount = priceWith(coupon, 'later_payments', asked.amount ?? plan?.amount ?? request.amount);
  const askedTrial = trialWith(coupon, asked.free_trial ?? plan?.free_trial ?? 0);
  const { start, trial } = startOf({ start: asked.start_date, trial: askedTrial }, today, dialect);
  const startsToday = start === today;

  if (asked.end_date !== undefined) checkAskedEnd(asked.end_date, start, today);
  if (!startsToday && firstPrice > 0 && amount === 0) {
    throw new LegacyError(
      5025,
      'amount is not 0 and the recurring amount is, so there can be no trial or later start_date.',
    );
  }
  const count = asked.end_date === undefined ? (asked.occurrences ?? plan?.occurrences) || undefined : undefined;
  const end = endOf({
    start,
    interval,
    nextPayment: startsToday ? addDays(start, interval) : start,
    end: asked.end_date ?? addDays(start, count ? count * interval : account.open_ended_days),
    cardValidThrough: card ? lastValidDay(card) : undefined,
  });

  return {
    amount,
    firstAmount: !startsToday && dialect.delaysFirstAmount && request.amount > 0 ? firstPrice : undefined,
    dueNow: startsToday ? firstPrice : 0,
    interval,
    start,
    trial,
    end,
    cap: dialect.occurrencesCapPayments ? count : undefined,
  };
}

export async function recur(books: Books, request: RecurRequest): Promise<RecurResult> {
  const dialect = dialectOf(books);
  const gateway = await gatewayFor(books, request.gateway_id);
  if (!request.credit_card && !isOffline(gateway) && request.amount > 0 && !request.coupon) throw missingCard();
  const renewed =
    request.renew === undefined ? undefined : await lookUp(books, subscriptions, request.renew, 'renew', 5000);
  const plan = request.recur?.plan_id === undefined ? undefined : await livePlan(books, request.recur.plan_id);
  const customer = await customerFor(books, request);
  const newCustomer = request.customer_id === undefined ? customer : undefined;
  const coupon = await usableCoupon(books, request.coupon, { planId: plan?.id, customerId: customer.id });
  const method = request.credit_card ? cardOf(books, request.credit_card, customer) : null;
  const offer = offerFor(books, request, plan, coupon, method);

  const isFree = offer.dueNow === 0 && offer.amount === 0;
  const needsProcessor = !isFree && !isOffline(gateway);
  if (needsProcessor && !method) throw missingCard();
  const links = {
    customer_id: customer.id,
    gateway_id: gateway.id,
    plan_id: plan?.id ?? null,
    coupon: coupon?.code ?? '',
  };
  const labels = toModernLabels({ id: books.nextId(subscriptions), ...links });
  const verdict = needsProcessor ? await askProcessor(books, method, labels) : undefined;

  // With nothing up front and a price later, the first interval is free and leaves no charge record.
  const startsToday = offer.start === books.today;
  const payment = startsToday && (offer.dueNow > 0 || isFree) ? { amount: offer.dueNow, method } : undefined;
  const reason = declineReason(verdict);
  if (reason) {
    if (payment) insertCharge(books, recordCharge(books, payment, verdict), links);
    if (newCustomer) books.update(customers, newCustomer, { deleted: true });
    return { offer, declineReason: reason };
  }

  const transaction = payment && recordCharge(books, { ...payment, ...labels }, verdict);
  const terms: Terms = {
    ...toModernTerms(offer),
    ...labels,
    method,
    offline: isOffline(gateway),
    declines_allowed: books.account.failures_allowed,
  };
  const recurringCharge = startsToday
    ? await openPaidRecurringCharge(books, terms, transaction)
    : await openRecurringCharge(books, terms, offer.start);
  const subscription = insertSubscription(books, recurringCharge, {
    ...links,
    notification_url: request.recur?.notification_url ?? urlFromPlan(plan, dialect),
    start_date: offer.start,
    end_date: offer.end,
    asked_end: request.recur?.end_date ?? null,
    number_occurrences: dialect.countsRealPayments
      ? paymentsInAll(recurringCharge)
      : Math.max(1, intervalsBetween(offer.start, offer.end, offer.interval)),
  });
  const charge = transaction && insertCharge(books, transaction, { ...linksOf(subscription), coupon: links.coupon });
  if (offer.dueNow > 0) books.update(subscriptions, subscription, { last_charge_date: books.today });
  if (coupon) useCoupon(books, coupon, customer.id);
  if (renewed) {
    books.update(subscriptions, renewed, { renewed: subscription.id });
    await cancelSubscription(books, renewed, 'silently');
  }

  if (newCustomer) queueEmails(books, { action: 'new_customer', customerId: customer.id });
  if (newCustomer && dialect.postsDocumentedExtras) queuePost(books, 'new_customer', subscription);
  announce(books, 'new_recurring', subscription, charge);
  if (charge) announce(books, 'recurring_charge', subscription, charge);
  return { offer, subscription, charge, newCustomer };
}
