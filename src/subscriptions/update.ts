import type { Books } from '../accounts/books.js';
import { bookPayment } from '../billing/collection.js';
import { passDatePaidLate } from '../billing/late-payment.js';
import { hasReachedCap } from '../billing/pending-occurrence.js';
import { amend, reschedule } from '../billing/recurring-charges.js';
import { dateAfter, dateOnOrAfter, type Schedule } from '../billing/schedule.js';
import type { RecurringCharge } from '../billing/tables.js';
import { toInterval } from '../bridge/to-legacy.js';
import { toModernLabels, toSchedule, toScheduleEnd } from '../bridge/to-modern.js';
import { LAST_DAY, addDays, earlierOf, laterOf, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { insertCharge, linksOf } from './charges.js';
import { dialectOf } from './dialect.js';
import { checkUpdatable } from './gateway-rules.js';
import { announce } from './notices.js';
import {
  nextChargeDateOf,
  paymentsInAll,
  planAhead,
  recurringChargeOf,
  termEndOf,
  urlFromPlan,
} from './subscription.js';
import { subscriptions, type Charge, type Plan, type Subscription } from './tables.js';
import { intervalsBetween } from './term.js';

export interface Changes {
  amount?: Cents;
  interval?: number;
  next_charge_date?: Day;
  end_date?: Day;
  customer_id?: number;
  plan_id?: number;
  notification_url?: string;
}

/** A new interval counts from the next payment, so the schedule starts again there. So does a date that is off it. */
function scheduleAfter(schedule: Schedule, changes: Changes, next: Day, end: Day): Schedule {
  if (changes.interval !== undefined) return toSchedule({ interval: changes.interval, start: next, end });
  // Restarting a monthly schedule on one of its own dates could shift it off the 31st, so only days always restart.
  const restarts =
    dateOnOrAfter(schedule, next) !== next ||
    (changes.next_charge_date !== undefined && schedule.interval_unit === 'DAY');
  return { ...schedule, start: restarts ? next : schedule.start, end: toScheduleEnd(end) };
}

/** Dates that went by while the cap held were never due, so lifting it does not bring them back. */
function nextDateWithoutCap(recurringCharge: RecurringCharge, today: Day): Day {
  const { schedule, next_date } = recurringCharge;
  return hasReachedCap(recurringCharge) && next_date <= today ? dateAfter(schedule, today) : next_date;
}

async function applyChanges(books: Books, subscription: Subscription, changes: Changes): Promise<RecurringCharge> {
  const recurringCharge = await recurringChargeOf(books, subscription);
  await passDatePaidLate(books, recurringCharge);
  const { amount, next_charge_date, end_date, customer_id, plan_id, notification_url } = changes;
  const liftsCap = end_date !== undefined && end_date > subscription.end_date;
  const next =
    next_charge_date ?? (liftsCap ? nextDateWithoutCap(recurringCharge, books.today) : recurringCharge.next_date);
  books.update(subscriptions, subscription, { end_date, customer_id, plan_id, notification_url });

  const terms = {
    amount,
    schedule: scheduleAfter(recurringCharge.schedule, changes, next, subscription.end_date),
    max_occurrences: liftsCap ? null : undefined,
    data: { ...recurringCharge.data, ...toModernLabels(subscription).data },
  };
  if (subscription.active) await reschedule(books, recurringCharge, terms, next);
  else amend(books, recurringCharge, terms, next);
  planAhead(books, subscription, recurringCharge);
  return recurringCharge;
}

function recount(
  books: Books,
  subscription: Subscription,
  recurringCharge: RecurringCharge,
  newInterval?: number,
): void {
  if (dialectOf(books).countsRealPayments) {
    if (subscription.active)
      books.update(subscriptions, subscription, { number_occurrences: paymentsInAll(recurringCharge) });
  } else if (newInterval !== undefined) {
    const number_occurrences = intervalsBetween(subscription.start_date, subscription.end_date, newInterval);
    books.update(subscriptions, subscription, { number_occurrences });
  }
}

/** An inactive subscription takes the values and stays inactive. */
export async function updateSubscription(books: Books, subscription: Subscription, changes: Changes): Promise<void> {
  await checkUpdatable(books, subscription);
  const recurringCharge = await applyChanges(books, subscription, changes);
  books.update(subscriptions, subscription, { asked_end: changes.end_date });
  const movesDates = (changes.interval ?? changes.next_charge_date ?? changes.end_date) !== undefined;
  if (movesDates) recount(books, subscription, recurringCharge, changes.interval);
}

export async function changePlan(books: Books, subscription: Subscription, plan: Plan): Promise<void> {
  await checkUpdatable(books, subscription);
  const dialect = dialectOf(books);
  const { id: plan_id, amount, interval } = plan;
  const changes = { plan_id, amount, interval, notification_url: urlFromPlan(plan, dialect) };
  const recurringCharge = await applyChanges(books, subscription, changes);
  if (!dialect.countsRealPayments) recount(books, subscription, recurringCharge, interval);
}

function intervalAfter(schedule: Schedule, day: Day): Day {
  const isOnSchedule = dateOnOrAfter(schedule, day) === day;
  return earlierOf(isOnSchedule ? dateAfter(schedule, day) : addDays(day, toInterval(schedule)), LAST_DAY);
}

/** Books a payment that was made elsewhere, in place of the next one. */
export async function recordPayment(
  books: Books,
  subscription: Subscription,
  amount: Cents,
): Promise<{ charge: Charge; next: Day }> {
  const recurringCharge = await recurringChargeOf(books, subscription);
  await passDatePaidLate(books, recurringCharge);
  const { schedule } = recurringCharge;
  const paidFor = nextChargeDateOf(subscription, recurringCharge);
  const next = intervalAfter(schedule, paidFor);
  const end_date = next > subscription.end_date ? intervalAfter(schedule, next) : undefined;
  // A longer term lifts the cap, so from then on it is the end that keeps the term fixed.
  const termEnd = termEndOf(subscription, recurringCharge, toInterval(schedule));
  const asked_end = termEnd === null || end_date === undefined ? undefined : laterOf(termEnd, end_date);

  const charge = insertCharge(books, await bookPayment(books, recurringCharge, amount), linksOf(subscription));
  await applyChanges(books, subscription, { next_charge_date: next, end_date });
  books.update(subscriptions, subscription, { last_charge_date: books.today, asked_end });
  recount(books, subscription, recurringCharge);
  announce(books, 'recurring_charge', subscription, charge);
  return { charge, next };
}
