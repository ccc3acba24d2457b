import type { Books } from '../../accounts/books.js';
import { countOccurrence, insertOccurrence, planNext } from '../../billing/pending-occurrence.js';
import { occurrences, recurringCharges, type RecurringCharge } from '../../billing/tables.js';
import { paymentsLeft } from '../../bridge/to-legacy.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { planAhead, type Pair } from '../../subscriptions/subscription.js';
import type { Subscription } from '../../subscriptions/tables.js';
import { addDays } from '../../values/day.js';
import type { Oddity } from './record-reader.js';

/**
 * Where `occurrences` is a cap, the source does not show it. But `number_occurrences` can fall short of what the
 * dates allow only under a cap or after ChangeRecurringPlan, and a capped term is a whole number of intervals long.
 */
function looksCapped(
  { plan_id, start_date, end_date, number_occurrences }: Subscription,
  openEndedDays: number,
): boolean {
  if (plan_id === null) return true;
  return (end_date - start_date) % number_occurrences === 0 && end_date !== addDays(start_date, openEndedDays);
}

function inferCap(
  books: Books,
  subscription: Subscription,
  recurringCharge: RecurringCharge,
  report: (oddity: Oddity) => void,
): void {
  const count = subscription.number_occurrences;
  const byDates = recurringCharge.total_occurrences + paymentsLeft(recurringCharge);
  if (!dialectOf(books).occurrencesCapPayments || count === 0 || byDates <= count) return;
  const isCapped =
    count > recurringCharge.total_occurrences && looksCapped(subscription, books.account.open_ended_days);
  if (isCapped) books.update(recurringCharges, recurringCharge, { max_occurrences: count });
  const problem = `Its dates allow ${byDates} payments and number_occurrences says ${count}. It will follow the ${isCapped ? 'count' : 'dates'}.`;
  report({ record: 'subscription', id: String(subscription.id), problem });
}

/** @param wasChargedAtStart Without that, one that started on the day it was made had a free first interval. */
export async function startBilling(
  books: Books,
  [subscription, recurringCharge]: Pair,
  wasChargedAtStart: boolean,
  report: (oddity: Oddity) => void,
): Promise<void> {
  const { start_date, created_on } = subscription;
  if (!wasChargedAtStart && start_date === created_on && recurringCharge.next_date > start_date) {
    const free = insertOccurrence(books, recurringCharge, start_date, 0);
    books.update(occurrences, free, { status: 'PAID' });
    countOccurrence(books, recurringCharge, free);
  }
  if (dialectOf(books).delaysFirstAmount && recurringCharge.total_occurrences === 0 && recurringCharge.amount > 0) {
    const problem = 'Its first payment is still to come. If that has a price of its own, the source does not show it.';
    report({ record: 'subscription', id: String(subscription.id), problem });
  }
  inferCap(books, subscription, recurringCharge, report);
  await planNext(books, recurringCharge, 'created');
  planAhead(books, subscription, recurringCharge);
}
