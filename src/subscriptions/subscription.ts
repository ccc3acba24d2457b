import type { Books } from '../accounts/books.js';
import { countUnderCap } from '../billing/pending-occurrence.js';
import { recurringCharges, type RecurringCharge } from '../billing/tables.js';
import { paymentsLeft, toCardLastFour, toNextChargeDate } from '../bridge/to-legacy.js';
import { LAST_DAY, addDays, earlierOf, laterOf, type Day } from '../values/day.js';
import { dialectOf, type Dialect } from './dialect.js';
import { preloadFor } from './lookup.js';
import { remindersFor } from './reminders.js';
import { subscriptions, type Plan, type Subscription } from './tables.js';

/** The two halves of one record. */
export type Pair = [Subscription, RecurringCharge];

export const recurringChargeOf = (books: Books, subscription: Subscription): Promise<RecurringCharge> =>
  books.get(recurringCharges, subscription.recurring_charge_id);

export async function withRecurringCharges(books: Books, rows: Subscription[]): Promise<Pair[]> {
  await preloadFor(books, rows, recurringCharges, (row) => row.recurring_charge_id);
  return rows.map((row) => [row, books.loaded(recurringCharges, row.recurring_charge_id)]);
}

export const nextChargeDateOf = (subscription: Subscription, recurringCharge: RecurringCharge): Day =>
  toNextChargeDate(recurringCharge, subscription.end_date);

export const cardLastFourOf = ({ profile }: Subscription, { method }: RecurringCharge): string =>
  profile?.card_last_four ?? toCardLastFour(method);

export const paymentsInAll = (recurringCharge: RecurringCharge): number =>
  recurringCharge.total_occurrences + paymentsLeft(recurringCharge);

/** The end of the term that the client asked for, by date or by count, whatever the card's expiry. `null` if it is open-ended. */
export function termEndOf(subscription: Subscription, recurringCharge: RecurringCharge, interval: number): Day | null {
  const count = countUnderCap(recurringCharge);
  if (subscription.asked_end !== null || count === null) return subscription.asked_end;
  return earlierOf(addDays(nextChargeDateOf(subscription, recurringCharge), count * interval), LAST_DAY);
}

/** Where notifications go, or an empty string. */
export function notificationUrlOf(subscription: Subscription, plan: Plan | undefined, dialect: Dialect): string {
  const [own, plans] = [subscription.notification_url, plan?.notification_url ?? ''];
  return dialect.planUrlWins ? plans || own : own || plans;
}

/** What a subscription stores of its plan's URL. OpenGateway keeps a copy, and shows it even after the plan's changes. */
export const urlFromPlan = (plan: Plan | undefined, dialect: Dialect): string =>
  dialect.planUrlWins ? (plan?.notification_url ?? '') : '';

/** Tells the daily run when the subscription next needs it. Call this whenever its dates have changed. */
export function planAhead(
  books: Books,
  subscription: Subscription,
  recurringCharge: RecurringCharge,
  from = books.tomorrow,
): void {
  if (!subscription.active) return books.update(subscriptions, subscription, { expire_on: null, remind_on: null });
  const reminders = remindersFor(
    nextChargeDateOf(subscription, recurringCharge),
    subscription.end_date,
    dialectOf(books),
  );
  const days = reminders.map(({ day }) => day).filter((day) => day >= from);
  books.update(subscriptions, subscription, {
    expire_on: laterOf(subscription.end_date, books.tomorrow),
    remind_on: days.length > 0 ? days.reduce(earlierOf) : null,
  });
}

type Start = Pick<
  Subscription,
  | 'customer_id'
  | 'gateway_id'
  | 'plan_id'
  | 'coupon'
  | 'notification_url'
  | 'start_date'
  | 'end_date'
  | 'asked_end'
  | 'number_occurrences'
>;

/** Gives a recurring charge that has just been opened its legacy half. */
export function insertSubscription(books: Books, recurringCharge: RecurringCharge, start: Start): Subscription {
  const subscription = books.insert(subscriptions, {
    recurring_charge_id: recurringCharge.id,
    active: true,
    created_on: books.today,
    last_charge_date: null,
    cancelled_at: null,
    renewed: null,
    updated: null,
    profile: null,
    expire_on: null,
    remind_on: null,
    ...start,
  });
  planAhead(books, subscription, recurringCharge);
  return subscription;
}

export function deactivate(books: Books, subscription: Subscription, cancelled_at = books.now): void {
  books.update(subscriptions, subscription, {
    active: false,
    cancelled_at,
    expire_on: null,
    remind_on: null,
  });
}
