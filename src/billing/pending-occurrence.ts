// An ACTIVE recurring charge has exactly one pending occurrence, and any other has none. This file keeps that true.
import type { Books } from '../accounts/books.js';
import { laterOf, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { raiseOccurrence, raiseRecurringCharge } from './events.js';
import { nextExpiryNotice } from './payment-method.js';
import { dateAfter, isWithin } from './schedule.js';
import { occurrences, recurringCharges, type Occurrence, type RecurringCharge } from './tables.js';

type Caps = Pick<RecurringCharge, 'max_occurrences' | 'max_amount' | 'total_occurrences' | 'total_amount'>;
export type Prospects = Caps & Pick<RecurringCharge, 'schedule' | 'next_date' | 'amount' | 'first_amount'>;

/** What `max_amount` still allows. */
export const roomUnderCap = ({ max_amount, total_amount }: Caps): number =>
  max_amount === null ? Infinity : Number(BigInt(max_amount) - BigInt(total_amount));

/** How many payments `max_occurrences` still allows, or `null` if it is not set. */
export const countUnderCap = ({ max_occurrences, total_occurrences }: Caps): number | null =>
  max_occurrences === null ? null : Math.max(0, max_occurrences - total_occurrences);

export const hasReachedCap = (caps: Caps): boolean => countUnderCap(caps) === 0 || roomUnderCap(caps) <= 0;

/** What is to be collected on the next date, or `undefined` if the end or a cap leaves nothing. */
export function nextAmount(prospects: Prospects): Cents | undefined {
  if (!isWithin(prospects.schedule, prospects.next_date) || hasReachedCap(prospects)) return undefined;
  const ownAmount = prospects.total_occurrences === 0 ? prospects.first_amount : null;
  return Math.min(ownAmount ?? prospects.amount, roomUnderCap(prospects));
}

/** What is to be collected from the next date on, if nothing is changed. */
export function* duePayments(prospects: Prospects): Generator<{ date: Day; amount: Cents }> {
  const ahead = { ...prospects };
  for (let amount = nextAmount(ahead); amount !== undefined; amount = nextAmount(ahead)) {
    yield { date: ahead.next_date, amount };
    ahead.next_date = dateAfter(ahead.schedule, ahead.next_date);
    ahead.total_occurrences++;
    ahead.total_amount = String(BigInt(ahead.total_amount) + BigInt(amount));
  }
}

export const pendingOf = (books: Books, recurringCharge: RecurringCharge): Promise<Occurrence | undefined> =>
  books.find(occurrences, recurringCharge.pending_occurrence_id);

export const insertOccurrence = (
  books: Books,
  recurringCharge: RecurringCharge,
  due_date: Day,
  amount: Cents,
): Occurrence =>
  books.insert(occurrences, {
    created: books.now,
    modified: books.now,
    recurring_charge_id: recurringCharge.id,
    status: 'PENDING',
    amount,
    due_date,
    attempts: 0,
    last_attempt: null,
  });

/** Adds an occurrence to the totals as it leaves `PENDING`, which it does once. */
export function countOccurrence(books: Books, recurringCharge: RecurringCharge, occurrence: Occurrence): void {
  books.update(recurringCharges, recurringCharge, {
    modified: books.now,
    total_occurrences: recurringCharge.total_occurrences + 1,
    total_amount: String(BigInt(recurringCharge.total_amount) + BigInt(occurrence.amount)),
    pending_occurrence_id: null,
  });
}

/** Ends collection. The pending occurrence is dropped, unless attempts have been made on it. */
export async function stopCollecting(
  books: Books,
  recurringCharge: RecurringCharge,
  ending: Pick<RecurringCharge, 'status' | 'status_reason'>,
): Promise<void> {
  const pending = await pendingOf(books, recurringCharge);
  if (pending?.attempts === 0) books.remove(occurrences, pending);
  else if (pending) {
    books.update(occurrences, pending, { status: 'FAILED', modified: books.now });
    countOccurrence(books, recurringCharge, pending);
    books.update(recurringCharges, recurringCharge, { unpaid_date: pending.due_date });
    raiseOccurrence(books, 'failed', recurringCharge, pending);
  }
  const nothingAhead = { pending_occurrence_id: null, collect_on: null, expiry_notice_on: null };
  books.update(recurringCharges, recurringCharge, { ...ending, ...nothingAhead, modified: books.now });
}

/**
 * Makes, edits or drops the pending occurrence, so that it fits the terms and `next_date`.
 *
 * @param announcement The recurring charge's own event, which must precede the occurrence's yet show its result.
 */
export async function planNext(
  books: Books,
  recurringCharge: RecurringCharge,
  announcement?: 'created' | 'updated',
): Promise<void> {
  const amount = nextAmount(recurringCharge);
  if (amount === undefined) {
    const wasActive = recurringCharge.status === 'ACTIVE';
    await stopCollecting(books, recurringCharge, { status: 'COMPLETED', status_reason: 'schedule_complete' });
    if (announcement) raiseRecurringCharge(books, announcement, recurringCharge);
    if (wasActive) raiseRecurringCharge(books, 'completed', recurringCharge);
    return;
  }

  const due_date = recurringCharge.next_date;
  const existing = await pendingOf(books, recurringCharge);
  const pending = existing ?? insertOccurrence(books, recurringCharge, due_date, amount);
  books.update(recurringCharges, recurringCharge, {
    status: 'ACTIVE',
    status_reason: null,
    pending_occurrence_id: pending.id,
    collect_on: laterOf(due_date, books.tomorrow),
  });
  if (announcement) {
    const expiry_notice_on = nextExpiryNotice(recurringCharge.method, books.today);
    books.update(recurringCharges, recurringCharge, { expiry_notice_on });
    raiseRecurringCharge(books, announcement, recurringCharge);
  }

  if (!existing) raiseOccurrence(books, 'created', recurringCharge, pending);
  else if (pending.due_date !== due_date || pending.amount !== amount) {
    books.update(occurrences, pending, { due_date, amount, modified: books.now });
    raiseOccurrence(books, 'updated', recurringCharge, pending);
  }
}
