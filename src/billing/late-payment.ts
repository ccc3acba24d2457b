// A declined or ignored occurrence may be paid late. These rules keep its period from being paid twice.
import type { Books } from '../accounts/books.js';
import { formatDay } from '../values/day.js';
import { BillingError } from './errors.js';
import { publicId } from './public-id.js';
import { dateAfter } from './schedule.js';
import { occurrences, recurringCharges, type Occurrence, type RecurringCharge } from './tables.js';

export const periodTaken = ({ due_date }: Occurrence, taker: string): BillingError =>
  new BillingError(
    'unavailable_for_current_status',
    `The payment due on ${formatDay(due_date)} has passed to ${taker}`,
  );

/**
 * The schedule does not move past the occurrence on which collection stopped, so whichever comes next, a recorded
 * payment or a reopened schedule's, is for the same period. So is one whose date was set back to the same day.
 */
export async function refuseIfRepeated(
  books: Books,
  { id, unpaid_date }: RecurringCharge,
  occurrence: Occurrence,
): Promise<void> {
  const { due_date } = occurrence;
  const [later] = await books.select(occurrences, (query) => {
    query.where({ recurring_charge_id: id }).where('id', '>', occurrence.id).orderBy('id').limit(1);
    if (due_date !== unpaid_date) query.where({ due_date });
  });
  if (later) throw periodTaken(occurrence, `the occurrence ${publicId(books.account, 'occurrence', later.id)}`);
}

/**
 * Moves the next date past the payment on which collection stopped, if that has been made since. Format 1 stored
 * such a date unmoved, so whatever bills from the next date calls this first.
 */
export async function passDatePaidLate(books: Books, recurringCharge: RecurringCharge): Promise<void> {
  const { id, schedule, next_date, unpaid_date, status } = recurringCharge;
  if (status === 'ACTIVE' || next_date !== unpaid_date) return;
  const paid = { recurring_charge_id: id, due_date: unpaid_date, status: 'PAID' };
  if ((await books.count(occurrences, (query) => query.where(paid))) > 0)
    books.update(recurringCharges, recurringCharge, { next_date: dateAfter(schedule, next_date) });
}
