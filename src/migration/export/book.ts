import type { Books } from '../../accounts/books.js';
import type { Schedule } from '../../billing/schedule.js';
import { CURRENCY } from '../../billing/resources.js';
import { toCardLastFour, toInterval } from '../../bridge/to-legacy.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { gatewayTypeOf } from '../../subscriptions/gateway-types.js';
import { preloadCustomersAndPlans, preloadFor } from '../../subscriptions/lookup.js';
import {
  nextChargeDateOf,
  notificationUrlOf,
  withRecurringCharges,
  type Pair,
} from '../../subscriptions/subscription.js';
import {
  customers,
  gateways,
  importOddities,
  plans,
  subscriptions,
  type Subscription,
} from '../../subscriptions/tables.js';
import { groupBy } from '../../values/collections.js';
import type { Day } from '../../values/day.js';
import type { Cents } from '../../values/money.js';
import { endKindOf, type EndKind } from '../ends.js';

/** An active subscription, in the legacy API's terms. */
export interface Entry extends Pick<
  Subscription,
  'id' | 'customer_id' | 'plan_id' | 'start_date' | 'end_date' | 'number_occurrences'
> {
  customer: string;
  internal_id: string;
  email: string;
  /** Empty if it has no card. */
  card_last_four: string;
  amount: Cents;
  interval: number;
  next_charge_date: Day;
  /** The same, unless the end or a cap leaves no payment: then it is the date that they hide. */
  nextOnSchedule: Day;
  endKind: EndKind;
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
  /** The type of its gateway, if that takes the payments by itself. */
  billedBy: string | null;
  currency: string;
  /** What the import had to guess or mend. */
  oddities: string;
}

function entryFor(books: Books, [subscription, recurringCharge]: Pair, oddities: string): Entry {
  const { id, customer_id, plan_id, start_date, end_date, number_occurrences } = subscription;
  const { amount, schedule, total_occurrences, total_amount, max_occurrences, max_amount } = recurringCharge;
  const { first_name, last_name, internal_id, email } = books.loaded(customers, customer_id);
  const plan = books.loadedIfAny(plans, plan_id);
  const gateway = books.loaded(gateways, subscription.gateway_id);
  const interval = toInterval(schedule);
  return {
    id,
    customer_id,
    plan_id,
    start_date,
    end_date,
    number_occurrences,
    customer: `${first_name} ${last_name}`.trim(),
    internal_id,
    email,
    card_last_four: recurringCharge.method ? toCardLastFour(recurringCharge.method) : '',
    amount,
    interval,
    next_charge_date: nextChargeDateOf(subscription, recurringCharge),
    nextOnSchedule: recurringCharge.next_date,
    endKind: endKindOf(subscription, interval, plan, books.account.open_ended_days),
    notification_url: notificationUrlOf(subscription, plan, dialectOf(books)),
    paymentsMade: total_occurrences,
    firstAmount: total_occurrences === 0 ? recurringCharge.first_amount : null,
    countLeft: (max_occurrences ?? Infinity) - total_occurrences,
    moneyLeft: (max_amount ?? Infinity) - Number(total_amount),
    modernSchedule: schedule.interval_unit === 'DAY' ? null : schedule,
    gateway: recurringCharge.paused ? 'disabled' : recurringCharge.offline ? 'offline' : 'card',
    billedBy: gatewayTypeOf(gateway.type).billsItself ? gateway.type : null,
    currency: gateway.currency?.toUpperCase() || CURRENCY,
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
    await preloadFor(books, active, gateways, ({ gateway_id }) => gateway_id);
    for (const pair of await withRecurringCharges(books, active))
      entries.push(entryFor(books, pair, takeOddities(`subscription ${pair[0].id}`)));
  }
  // A subscription that is missing matters more than a charge that is odd.
  const records = [...oddities.keys()].sort(
    (a, b) => Number(b.startsWith('subscription')) - Number(a.startsWith('subscription')),
  );
  return { entries, oddities: records.map((record) => ({ record, problem: takeOddities(record) })) };
}
