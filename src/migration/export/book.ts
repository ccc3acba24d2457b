import type { Books } from '../../accounts/books.js';
import type { Schedule } from '../../billing/schedule.js';
import { toInterval } from '../../bridge/to-legacy.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { preloadCustomersAndPlans } from '../../subscriptions/lookup.js';
import {
  nextChargeDateOf,
  notificationUrlOf,
  withRecurringCharges,
  type Pair,
} from '../../subscriptions/subscription.js';
import { customers, importOddities, plans, subscriptions, type Subscription } from '../../subscriptions/tables.js';
import { groupBy } from '../../values/collections.js';
import type { Day } from '../../values/day.js';
import type { Cents } from '../../values/money.js';

/** An active subscription, in the legacy API's terms. */
export interface Entry extends Pick<
  Subscription,
  'id' | 'customer_id' | 'plan_id' | 'created_on' | 'start_date' | 'end_date' | 'number_occurrences'
> {
  customer: string;
  amount: Cents;
  interval: number;
  next_charge_date: Day;
  notification_url: string;
  paymentsMade: number;
  /** The next payment's own price, if it is the first and has one. */
  firstAmount: Cents | null;
  /** What caps leave, besides the end. */
  countLeft: number;
  moneyLeft: Cents;
  /** A weekly or monthly schedule that was set through the modern API. Legacy fields cannot describe it. */
  modernSchedule: Schedule | null;
  gateway: 'card' | 'offline' | 'disabled';
  /** What the import had to guess or mend. */
  oddities: string;
}

function entryFor(books: Books, [subscription, recurringCharge]: Pair, oddities: string): Entry {
  const { id, customer_id, plan_id, created_on, start_date, end_date, number_occurrences } = subscription;
  const { amount, schedule, total_occurrences, total_amount, max_occurrences, max_amount } = recurringCharge;
  const { first_name, last_name } = books.loaded(customers, customer_id);
  return {
    id,
    customer_id,
    plan_id,
    created_on,
    start_date,
    end_date,
    number_occurrences,
    customer: `${first_name} ${last_name}`.trim(),
    amount,
    interval: toInterval(schedule),
    next_charge_date: nextChargeDateOf(subscription, recurringCharge),
    notification_url: notificationUrlOf(subscription, books.loadedIfAny(plans, plan_id), dialectOf(books)),
    paymentsMade: total_occurrences,
    firstAmount: total_occurrences === 0 ? recurringCharge.first_amount : null,
    countLeft: (max_occurrences ?? Infinity) - total_occurrences,
    moneyLeft: (max_amount ?? Infinity) - Number(total_amount),
    modernSchedule: schedule.interval_unit === 'DAY' ? null : schedule,
    gateway: recurringCharge.paused ? 'disabled' : recurringCharge.offline ? 'offline' : 'card',
    oddities,
  };
}

export interface Book {
  entries: Entry[];
  /** The import's oddities that belong to no entry, such as a subscription that it had to leave out. */
  oddities: { record: string; problem: string }[];
}

export async function readBook(books: Books): Promise<Book> {
  const oddities = groupBy(await books.all(importOddities), ({ record, record_id }) => `${record} ${record_id}`);
  const takeOddities = (record: string) => {
    const problems = oddities.get(record)?.map(({ problem }) => problem) ?? [];
    oddities.delete(record);
    return problems.join(' ');
  };

  const entries: Entry[] = [];
  for await (const batch of books.scan(subscriptions)) {
    const active = batch.filter((subscription) => subscription.active);
    await preloadCustomersAndPlans(books, active);
    for (const pair of await withRecurringCharges(books, active))
      entries.push(entryFor(books, pair, takeOddities(`subscription ${pair[0].id}`)));
  }
  // A subscription that is missing matters more than a charge that is odd.
  const records = [...oddities.keys()].sort(
    (a, b) => Number(b.startsWith('subscription')) - Number(a.startsWith('subscription')),
  );
  return { entries, oddities: records.map((record) => ({ record, problem: takeOddities(record) })) };
}
