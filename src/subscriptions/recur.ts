import type { Books } from '../accounts/books.js';
import { openPaidRecurringCharge, openRecurringCharge, type Terms } from '../billing/recurring-charges.js';
import { askProcessor, recordCharge } from '../billing/transactions.js';
import { toModernLabels, toModernTerms } from '../bridge/to-modern.js';
import { cancelSubscription } from './cancel.js';
import { declineReason, insertCharge, linksOf } from './charges.js';
import { usableCoupon, useCoupon } from './coupons.js';
import { cardOf, customerFor } from './customers.js';
import { dialectOf } from './dialect.js';
import { gatewayFor, isOffline } from './gateways.js';
import { lookUp } from './lookup.js';
import { announce, queueEmails, queuePost } from './notices.js';
import { offerFor, type Offer, type RecurRequest } from './offer.js';
import { missingCard } from './one-off-charge.js';
import { livePlan } from './plans.js';
import { insertSubscription, paymentsInAll, urlFromPlan } from './subscription.js';
import { customers, subscriptions, type Charge, type Customer, type Subscription } from './tables.js';
import { intervalsBetween } from './term.js';

export type RecurResult = { offer: Offer } & (
  { declineReason: string } | { subscription: Subscription; charge?: Charge; newCustomer?: Customer }
);

function announceStart(books: Books, subscription: Subscription, charge?: Charge, newCustomer?: Customer): void {
  if (newCustomer) {
    queueEmails(books, { action: 'new_customer', customerId: newCustomer.id });
    if (dialectOf(books).postsDocumentedExtras) queuePost(books, 'new_customer', subscription);
  }
  announce(books, 'new_recurring', subscription, charge);
  if (charge) announce(books, 'recurring_charge', subscription, charge);
}

export async function recur(books: Books, request: RecurRequest): Promise<RecurResult> {
  const dialect = dialectOf(books);
  const gateway = await gatewayFor(books, request.gateway_id);
  // A missing card is reported before the name that would have come from it. A coupon may yet make it needless.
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
    method,
    offline: isOffline(gateway),
    declines_allowed: books.account.failures_allowed,
    ...toModernTerms(offer),
    ...labels,
  };
  const recurringCharge = startsToday
    ? await openPaidRecurringCharge(books, terms, transaction)
    : await openRecurringCharge(books, terms, offer.start);
  const subscription = insertSubscription(books, recurringCharge, {
    notification_url: request.recur?.notification_url ?? urlFromPlan(plan, dialect),
    start_date: offer.start,
    end_date: offer.end,
    asked_end: request.recur?.end_date ?? null,
    number_occurrences: dialect.countsRealPayments
      ? paymentsInAll(recurringCharge)
      : Math.max(1, intervalsBetween(offer.start, offer.end, offer.interval)),
    ...links,
  });
  const charge = transaction && insertCharge(books, transaction, { ...linksOf(subscription), coupon: links.coupon });
  if (offer.dueNow > 0) books.update(subscriptions, subscription, { last_charge_date: books.today });
  if (coupon) useCoupon(books, coupon, customer.id);
  if (renewed) {
    books.update(subscriptions, renewed, { renewed: subscription.id });
    await cancelSubscription(books, renewed, 'silently');
  }

  announceStart(books, subscription, charge, newCustomer);
  return { offer, subscription, charge, newCustomer };
}
