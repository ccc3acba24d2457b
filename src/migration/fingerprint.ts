import { createHash } from 'node:crypto';
import type { Books } from '../accounts/books.js';
import { withRecurringCharges } from '../subscriptions/subscription.js';
import { subscriptions } from '../subscriptions/tables.js';

/** Changes with the set of active subscriptions, and with what any of them is going to bill. */
export async function fingerprintOf(books: Books): Promise<string> {
  const hash = createHash('sha256');
  for await (const batch of books.scan(subscriptions)) {
    const active = batch.filter((subscription) => subscription.active);
    for (const [{ id, end_date }, recurringCharge] of await withRecurringCharges(books, active)) {
      const { amount, next_date, max_occurrences, max_amount, paused, schedule } = recurringCharge;
      const rhythm = [schedule.interval_unit, schedule.interval_delay, schedule.days];
      hash.update(JSON.stringify([id, end_date, amount, next_date, max_occurrences, max_amount, paused, rhythm]));
    }
  }
  return hash.digest('hex');
}
