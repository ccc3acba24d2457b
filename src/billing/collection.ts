import type { Books } from '../accounts/books.js';
import { dailyJob } from '../accounts/daily-job.js';
import type { Cents } from '../values/money.js';
import { askProcessor } from './ask-processor.js';
import { BillingError } from './errors.js';
import { raiseOccurrence } from './events.js';
import { passDatePaidLate, refuseIfRepeated } from './late-payment.js';
import { countOccurrence, insertOccurrence, pendingOf, planNext } from './pending-occurrence.js';
import type { Verdict } from './processor.js';
import { completeRecurringCharge } from './recurring-charges.js';
import { dateAfter } from './schedule.js';
import { occurrences, recurringCharges, type Occurrence, type RecurringCharge, type Transaction } from './tables.js';
import { recordCharge } from './transactions.js';

function recordAttempt(
  books: Books,
  recurringCharge: RecurringCharge,
  occurrence: Occurrence,
  verdict?: Verdict,
): Transaction {
  const attempt = occurrence.attempts + 1;
  books.update(occurrences, occurrence, { attempts: attempt, last_attempt: books.now, modified: books.now });
  const { id: recurring_charge_id, method, reference, data } = recurringCharge;
  const { id: occurrence_id, amount } = occurrence;
  return recordCharge(books, { amount, method, reference, data, recurring_charge_id, occurrence_id, attempt }, verdict);
}

function conclude(
  books: Books,
  recurringCharge: RecurringCharge,
  occurrence: Occurrence,
  outcome: 'paid' | 'failed' | 'ignored',
  charge?: Transaction,
): void {
  if (occurrence.status === 'PENDING') countOccurrence(books, recurringCharge, occurrence);
  const status = outcome.toUpperCase() as Uppercase<typeof outcome>;
  books.update(occurrences, occurrence, { status, modified: books.now });
  raiseOccurrence(books, outcome, recurringCharge, occurrence, charge);
}

function moveOn(books: Books, recurringCharge: RecurringCharge): Promise<void> {
  const next_date = dateAfter(recurringCharge.schedule, recurringCharge.next_date);
  books.update(recurringCharges, recurringCharge, { next_date });
  return planNext(books, recurringCharge);
}

/** Makes one attempt with the current payment method. The daily run and the `pay` route both come through here. */
export async function payOccurrence(
  books: Books,
  recurringCharge: RecurringCharge,
  occurrence: Occurrence,
): Promise<void> {
  if (occurrence.status === 'PAID') throw new BillingError('unavailable_for_current_status');
  const wasPending = occurrence.status === 'PENDING';
  if (!wasPending) await refuseIfRepeated(books, recurringCharge, occurrence);
  const needsProcessor = occurrence.amount > 0 && !recurringCharge.offline;
  const verdict = needsProcessor ? await askProcessor(books, recurringCharge.method, { recurringCharge }) : undefined;
  const charge = recordAttempt(books, recurringCharge, occurrence, verdict);
  const isPaid = charge.status !== 'FAILED';
  books.note(isPaid ? 'payments' : 'declines');

  const declinesAllowed = wasPending && !isPaid ? recurringCharge.declines_allowed : null;
  if (declinesAllowed !== null && occurrence.attempts < declinesAllowed) {
    raiseOccurrence(books, 'updated', recurringCharge, occurrence, charge);
    return planNext(books, recurringCharge);
  }
  conclude(books, recurringCharge, occurrence, isPaid ? 'paid' : 'failed', charge);
  if (declinesAllowed !== null) {
    books.update(recurringCharges, recurringCharge, { unpaid_date: occurrence.due_date });
    await completeRecurringCharge(books, recurringCharge, 'user_canceled');
  } else if (wasPending) await moveOn(books, recurringCharge);
  else await passDatePaidLate(books, recurringCharge);
}

export async function ignoreOccurrence(
  books: Books,
  recurringCharge: RecurringCharge,
  occurrence: Occurrence,
): Promise<void> {
  const { status } = occurrence;
  if (status === 'PAID') throw new BillingError('unavailable_for_current_status');
  if (status !== 'IGNORED') conclude(books, recurringCharge, occurrence, 'ignored');
  if (status === 'PENDING') await moveOn(books, recurringCharge);
}

/** Books money that was paid elsewhere, against the pending occurrence or an extra one. The caller plans the next. */
export async function bookPayment(books: Books, recurringCharge: RecurringCharge, amount: Cents): Promise<Transaction> {
  const occurrence =
    (await pendingOf(books, recurringCharge)) ?? insertOccurrence(books, recurringCharge, books.today, amount);
  books.update(occurrences, occurrence, { amount });
  const charge = recordAttempt(books, recurringCharge, occurrence);
  conclude(books, recurringCharge, occurrence, 'paid', charge);
  return charge;
}

async function collect(books: Books, recurringCharge: RecurringCharge): Promise<void> {
  const pending = await pendingOf(books, recurringCharge);
  if (!pending || recurringCharge.paused) {
    return books.update(recurringCharges, recurringCharge, { collect_on: pending ? books.tomorrow : null });
  }
  await payOccurrence(books, recurringCharge, pending);
  // An update can make a payment due on a day whose run is over. Taken a day late, it must not delay the next.
  const { status, next_date, declines_allowed } = recurringCharge;
  if (status === 'ACTIVE' && next_date <= books.today && declines_allowed === null)
    await collect(books, recurringCharge);
}

export const collectionJob = dailyJob(recurringCharges, 'collect_on', async (books, due) => {
  await books.preload(
    occurrences,
    due.map((recurringCharge) => recurringCharge.pending_occurrence_id),
  );
  for (const recurringCharge of due) await collect(books, recurringCharge);
});
