import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { isExpired } from '../../billing/payment-method.js';
import type { Checkout } from '../../subscriptions/tables.js';
import { formatDay } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import type { Halves } from '../either-id.js';
import { dayText } from '../reply.js';

export const ending = z.strictObject({
  reason: z.enum([
    'awaiting_buyer',
    'not_approved',
    'renewed',
    'card_replaced',
    'payment_failed',
    'deleted',
    'cancelled',
    'card_expired',
    'completed',
  ]),
  date: dayText,
  /** The subscription that took its place. */
  successor_id: z.int().nullable(),
});
type Ending = z.output<typeof ending>;

export interface Traces extends Halves {
  checkout: Checkout | undefined;
  isOutOfTries: boolean;
}

/** Neither API stores the reason, but each way of ending leaves its own trace. */
function reasonFor({ recurringCharge, subscription, checkout, isOutOfTries }: Traces): Ending['reason'] {
  const { status, status_reason, method } = recurringCharge;
  if (checkout && checkout.status !== 'approved')
    return checkout.status === 'waiting' ? 'awaiting_buyer' : 'not_approved';
  if (isOutOfTries) return 'payment_failed';
  if (subscription?.updated) return 'card_replaced';
  if (subscription?.renewed) return 'renewed';
  if (status === 'DELETED') return 'deleted';
  if (status_reason === 'user_canceled') return 'cancelled';
  if (!subscription || !method) return 'completed';
  // A legacy term is cut short at the first payment that the card would miss.
  const { end_date, asked_end } = subscription;
  const isPaidInFull = recurringCharge.total_occurrences === recurringCharge.max_occurrences;
  return isExpired(method, end_date) && end_date !== asked_end && !isPaidInFull ? 'card_expired' : 'completed';
}

export const endingOf = (books: Books, traces: Traces): Ending => ({
  reason: reasonFor(traces),
  date: formatDay(dayAt(traces.subscription?.cancelled_at ?? traces.recurringCharge.modified, books.account.time_zone)),
  successor_id: traces.subscription?.updated ?? traces.subscription?.renewed ?? null,
});
