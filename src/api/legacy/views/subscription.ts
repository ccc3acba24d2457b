import type { Books } from '../../../accounts/books.js';
import { toInterval } from '../../../bridge/to-legacy.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { preloadCustomersAndPlans } from '../../../subscriptions/lookup.js';
import { shifted, showDay, showTime } from '../../../subscriptions/shown-dates.js';
import {
  cardLastFourOf,
  nextChargeDateOf,
  withRecurringCharges,
  type Pair,
} from '../../../subscriptions/subscription.js';
import { customers, plans, type Subscription } from '../../../subscriptions/tables.js';
import { formatDay } from '../../../values/day.js';
import { dayAt, startOfDay, type Instant } from '../../../values/instant.js';
import { formatMoney } from '../../../values/money.js';
import type { ReplyTree } from '../wire/write-reply.js';
import { customerDetails, shownUrl } from './customer.js';
import { planSummary } from './plan.js';

const showCancelDate = (books: Books, instant: Instant) =>
  dialectOf(books).writesIsoTimestamps ? showTime(books, instant) : formatDay(dayAt(instant, books.account.time_zone));

/** Recur stores the day of its own payment from a start that is shifted already, so that one is shifted twice. */
function showLastChargeDate(books: Books, { last_charge_date: day, created_on }: Subscription): string {
  if (day === null) return '0';
  const zone = books.account.time_zone;
  return showDay(books, day === created_on ? dayAt(shifted(books, startOfDay(day, zone)), zone) : day);
}

function subscriptionView(books: Books, [subscription, recurringCharge]: Pair): ReplyTree {
  const { cancelled_at } = subscription;
  const customer = books.loaded(customers, subscription.customer_id);
  const plan = books.loadedIfAny(plans, subscription.plan_id);
  return {
    id: String(subscription.id),
    gateway_id: String(subscription.gateway_id),
    date_created: showDay(books, subscription.created_on),
    amount: formatMoney(recurringCharge.amount),
    interval: String(toInterval(recurringCharge.schedule)),
    start_date: showDay(books, subscription.start_date),
    end_date: showDay(books, subscription.end_date),
    renewed: String(subscription.renewed ?? 0),
    updated: String(subscription.updated ?? 0),
    last_charge_date: showLastChargeDate(books, subscription),
    next_charge_date: showDay(books, nextChargeDateOf(subscription, recurringCharge)),
    cancel_date: cancelled_at === null ? undefined : showCancelDate(books, cancelled_at),
    number_occurrences: String(subscription.number_occurrences),
    notification_url: shownUrl(books, subscription, plan),
    status: subscription.active ? 'active' : 'inactive',
    card_last_four: cardLastFourOf(subscription, recurringCharge),
    coupon: subscription.coupon,
    customer: {
      customer_id: String(customer.id),
      ...customerDetails(customer),
      date_created: dialectOf(books).hasDocumentedExtras ? showTime(books, customer.created) : undefined,
    },
    plan: plan && planSummary(plan),
  };
}

export async function subscriptionViews(books: Books, rows: Subscription[]): Promise<ReplyTree[]> {
  // Asked together, they are one round trip to MySQL. Neither may find changes still to write.
  await books.flush();
  const [pairs] = await Promise.all([withRecurringCharges(books, rows), preloadCustomersAndPlans(books, rows)]);
  return pairs.map((pair) => subscriptionView(books, pair));
}
