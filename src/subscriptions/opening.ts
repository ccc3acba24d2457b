// Stores the two halves of a subscription that has been agreed.
import type { Books } from '../accounts/books.js';
import { draftRecurringCharge } from '../billing/awaiting.js';
import { openPaidRecurringCharge, openRecurringCharge, type Terms } from '../billing/recurring-charges.js';
import { dateAfter } from '../billing/schedule.js';
import type { RecurringCharge, Transaction } from '../billing/tables.js';
import { toCardLastFour } from '../bridge/to-legacy.js';
import { toModernLabels, toModernTerms } from '../bridge/to-modern.js';
import { startOfDay } from '../values/instant.js';
import type { Deal } from './deal.js';
import { dialectOf } from './dialect.js';
import type { RecurRequest } from './offer.js';
import { newProfile } from './profile.js';
import { deactivate, insertSubscription, paymentsInAll, urlFromPlan } from './subscription.js';
import { subscriptions, type Subscription } from './tables.js';
import { intervalsBetween } from './term.js';

type Asked = RecurRequest['recur'];

export const linksIn = ({ customer, gateway, plan, coupon }: Deal) => ({
  customer_id: customer.id,
  gateway_id: gateway.id,
  plan_id: plan?.id ?? null,
  coupon: coupon?.code ?? '',
});

export const labelsFor = (books: Books, deal: Deal) =>
  toModernLabels({ id: books.nextId(subscriptions), ...linksIn(deal) });

const termsOf = (books: Books, deal: Deal): Terms => ({
  method: deal.card,
  offline: deal.way === 'booked',
  declines_allowed: books.account.failures_allowed,
  ...toModernTerms(deal.offer),
  ...labelsFor(books, deal),
});

function addLegacyHalf(books: Books, deal: Deal, asked: Asked, recurringCharge: RecurringCharge, payments: number) {
  const { offer, plan } = deal;
  const dialect = dialectOf(books);
  const subscription = insertSubscription(books, recurringCharge, {
    notification_url: asked?.notification_url ?? urlFromPlan(plan, dialect),
    start_date: offer.start,
    end_date: offer.end,
    asked_end: offer.askedEnd,
    number_occurrences: dialect.countsRealPayments
      ? payments
      : Math.max(1, intervalsBetween(offer.start, offer.end, offer.interval)),
    ...linksIn(deal),
  });
  if (offer.dueNow > 0) books.update(subscriptions, subscription, { last_charge_date: books.today });
  return subscription;
}

export async function openSubscription(
  books: Books,
  deal: Deal,
  asked: Asked,
  firstPayment: Transaction | undefined,
): Promise<Subscription> {
  const { start } = deal.offer;
  const recurringCharge =
    start === books.today
      ? await openPaidRecurringCharge(books, termsOf(books, deal), firstPayment)
      : await openRecurringCharge(books, termsOf(books, deal), start);
  return addLegacyHalf(books, deal, asked, recurringCharge, paymentsInAll(recurringCharge));
}

/** Until its buyer approves, it shows all the dates that it would have, and counts as cancelled at its start. */
export function draftSubscription(books: Books, deal: Deal, asked: Asked): Subscription {
  const { start } = deal.offer;
  const startsToday = start === books.today;
  // A card that was sent is never charged, so only its digits are kept.
  const terms = { ...termsOf(books, deal), method: null, offline: true };
  const draft = draftRecurringCharge(books, terms, startsToday ? dateAfter(terms.schedule, start) : start);
  const subscription = addLegacyHalf(books, deal, asked, draft, paymentsInAll(draft) + Number(startsToday));
  deactivate(books, subscription, startOfDay(start, books.account.time_zone));
  books.update(subscriptions, subscription, { profile: newProfile(toCardLastFour(deal.card)) });
  return subscription;
}
