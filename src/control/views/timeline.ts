import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { occurrences, type RecurringCharge } from '../../billing/tables.js';
import { paymentsLeft } from '../../bridge/to-legacy.js';
import { deliveries, type Delivery } from '../../delivery/outbox.js';
import type { Subscription } from '../../subscriptions/tables.js';
import { groupBy } from '../../values/collections.js';
import { formatDay } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import { formatMoney } from '../../values/money.js';
import { notification } from '../public-replies.js';
import { count, dayText } from '../reply.js';
import { notificationView } from '../traffic.js';
import { comingPayments, pastPayments, payment } from './payments.js';

// A daily subscription can have thousands of each.
const OCCURRENCES_SHOWN = 100;
const NOTIFICATIONS_SHOWN = 300;
const COMING_SHOWN = 6;

export const timeline = z.strictObject({
  timeline: z.array(
    z.strictObject({ date: dayText, payments: z.array(payment), notifications: z.array(notification) }),
  ),
  has_earlier: z.boolean(),
  /** Null if there is no end. */
  payments_left: count.nullable(),
});

async function latestNotifications(books: Books, subscription: Subscription | undefined): Promise<Delivery[]> {
  if (!subscription) return [];
  const rows = await books.select(deliveries, (query) =>
    query
      .where({ subscription_id: subscription.id, channel: 'notification' })
      .orderBy('id', 'desc')
      .limit(NOTIFICATIONS_SHOWN),
  );
  return rows.reverse();
}

/** The days on which something happened or will, oldest first. */
export async function timelineOf(
  books: Books,
  recurringCharge: RecurringCharge,
  subscription: Subscription | undefined,
) {
  const latest = await books.select(occurrences, (query) =>
    query
      .where({ recurring_charge_id: recurringCharge.id })
      .orderBy('id', 'desc')
      .limit(OCCURRENCES_SHOWN + 1),
  );
  const past = await pastPayments(books, latest.slice(0, OCCURRENCES_SHOWN));
  const hasEarlier = latest.length > OCCURRENCES_SHOWN;
  const firstDay = hasEarlier ? Math.min(...past.map(({ day }) => day)) : -Infinity;

  const payments = groupBy([...past, ...comingPayments(recurringCharge, COMING_SHOWN)], ({ day }) => day);
  const notifications = groupBy(await latestNotifications(books, subscription), ({ created }) =>
    dayAt(created, books.account.time_zone),
  );
  const days = [...new Set([...payments.keys(), ...notifications.keys()])].filter((day) => day >= firstDay);
  const { status, schedule, max_occurrences, max_amount } = recurringCharge;
  const isEndless = (schedule.end ?? max_occurrences ?? max_amount) === null;
  return {
    timeline: days
      .sort((a, b) => a - b)
      .map((day) => ({
        date: formatDay(day),
        payments: (payments.get(day) ?? []).map(({ day, amount, ...rest }) => ({
          ...rest,
          amount: formatMoney(amount),
        })),
        notifications: (notifications.get(day) ?? []).map((row) => notificationView(books.account, row)),
      })),
    has_earlier: hasEarlier,
    payments_left: status !== 'ACTIVE' ? 0 : isEndless ? null : paymentsLeft(recurringCharge),
  };
}
