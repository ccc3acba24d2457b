import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { publicId } from '../../billing/public-id.js';
import { INTERVAL_UNITS } from '../../billing/schedule.js';
import type { RecurringCharge } from '../../billing/tables.js';
import { pathTo } from '../../subscriptions/checkout/links.js';
import { preloadCustomersAndPlans } from '../../subscriptions/lookup.js';
import { checkouts, customers, plans, subscriptions } from '../../subscriptions/tables.js';
import { formatDay } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import { count, dayText, moneyText } from '../reply.js';
import { ending, endingOf, type Traces } from './ending.js';
import { failingAmong, outOfTriesAmong } from './last-payment.js';
import { payer, payerOf } from './payer.js';

export const summary = z
  .strictObject({
    recurring_id: z.int().nullable(),
    modern_id: z.string(),
    ...payer.shape,
    plan: z.string().nullable(),
    amount: moneyText,
    interval_unit: z.enum(INTERVAL_UNITS),
    interval_delay: count,
    active: z.boolean(),
    paused: z.boolean(),
    next_payment: dayText.nullable(),
    last_payment_failed: z.boolean(),
    ended: ending.nullable(),
    checkout_path: z.string().nullable().describe('The page at which it waits for its buyer'),
  })
  .meta({ id: 'SubscriptionSummary' });
type Summary = z.output<typeof summary>;

function summaryOf(books: Books, traces: Traces, last_payment_failed: boolean): Summary {
  const { recurringCharge, subscription, checkout } = traces;
  const { id, amount, schedule, collect_on, method, description, status, paused } = recurringCharge;
  const active = subscription?.active ?? status === 'ACTIVE';
  return {
    recurring_id: subscription?.id ?? null,
    modern_id: publicId(books.account, 'recurring_charge', id),
    ...payerOf(books.loadedIfAny(customers, subscription?.customer_id ?? null), method),
    plan: books.loadedIfAny(plans, subscription?.plan_id ?? null)?.name ?? description,
    amount: formatMoney(amount),
    interval_unit: schedule.interval_unit,
    interval_delay: schedule.interval_delay,
    active,
    paused,
    next_payment: collect_on === null ? null : formatDay(collect_on),
    last_payment_failed,
    ended: active ? null : endingOf(books, traces),
    checkout_path: checkout?.status === 'waiting' ? pathTo(books.account, checkout) : null,
  };
}

export async function summariesOf<Rows extends RecurringCharge[]>(books: Books, rows: [...Rows]) {
  const ids = rows.map(({ id }) => id);
  const legacyHalves = await books.findBy(subscriptions, 'recurring_charge_id', ids);
  await preloadCustomersAndPlans(books, legacyHalves);
  const byRecurringCharge = new Map(legacyHalves.map((row) => [row.recurring_charge_id, row]));
  const failing = await failingAmong(books, ids);
  const outOfTries = await outOfTriesAmong(books, rows);
  const atPayPal = legacyHalves.filter(({ profile }) => profile).map(({ id }) => id);
  const theirCheckouts = await books.findBy(checkouts, 'subscription_id', atPayPal);
  const checkoutOf = new Map(theirCheckouts.map((checkout) => [checkout.subscription_id, checkout]));
  return rows.map((recurringCharge) => {
    const subscription = byRecurringCharge.get(recurringCharge.id);
    const checkout = subscription && checkoutOf.get(subscription.id);
    const traces = { recurringCharge, subscription, checkout, isOutOfTries: outOfTries.has(recurringCharge.id) };
    return summaryOf(books, traces, failing.has(recurringCharge.id));
  }) as { [Index in keyof Rows]: Summary };
}
