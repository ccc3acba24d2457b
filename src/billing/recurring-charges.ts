import type { Books } from '../accounts/books.js';
import { addDays, laterOf, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { BillingError } from './errors.js';
import { raiseOccurrence, raiseRecurringCharge } from './events.js';
import { nextExpiryNotice } from './payment-method.js';
import { countOccurrence, insertOccurrence, nextAmount, planNext, stopCollecting } from './pending-occurrence.js';
import { dateAfter, dateOnOrAfter, haveSameRhythm, isWithin } from './schedule.js';
import { occurrences, recurringCharges, transactions, type RecurringCharge, type Transaction } from './tables.js';

type OptionalTerm =
  | 'first_amount'
  | 'max_occurrences'
  | 'max_amount'
  | 'description'
  | 'reference'
  | 'data'
  | 'declines_allowed'
  | 'offline'
  | 'paused';

export type Terms = Pick<RecurringCharge, 'amount' | 'method' | 'schedule'> &
  Partial<Pick<RecurringCharge, OptionalTerm>>;

/** Stores the terms with no occurrence and no event. `planNext` then sets them going. */
export const insertRecurringCharge = (books: Books, terms: Terms, next_date: Day): RecurringCharge =>
  books.insert(recurringCharges, {
    created: books.now,
    modified: books.now,
    status: 'ACTIVE',
    status_reason: null,
    method_type: terms.method?.type ?? 'card',
    method: terms.method,
    schedule: terms.schedule,
    amount: terms.amount,
    first_amount: terms.first_amount ?? null,
    max_occurrences: terms.max_occurrences ?? null,
    max_amount: terms.max_amount ?? null,
    description: terms.description ?? null,
    reference: terms.reference ?? null,
    data: terms.data ?? null,
    total_occurrences: 0,
    total_amount: '0',
    next_date,
    unpaid_date: null,
    pending_occurrence_id: null,
    declines_allowed: terms.declines_allowed ?? null,
    offline: terms.offline ?? false,
    paused: terms.paused ?? false,
    collect_on: null,
    expiry_notice_on: null,
  });

/** Starts a recurring charge whose first payment is due on `firstDate`. */
export async function openRecurringCharge(books: Books, terms: Terms, firstDate: Day): Promise<RecurringCharge> {
  const recurringCharge = insertRecurringCharge(books, terms, firstDate);
  await planNext(books, recurringCharge, 'created');
  return recurringCharge;
}

/** Starts one whose first occurrence is today's, and is paid: by this charge, or with no charge if it is free. */
export async function openPaidRecurringCharge(
  books: Books,
  terms: Terms,
  charge: Transaction | undefined,
): Promise<RecurringCharge> {
  const recurringCharge = insertRecurringCharge(books, terms, dateAfter(terms.schedule, books.today));
  await startPaid(books, recurringCharge, books.today, charge);
  return recurringCharge;
}

/** Sets a stored one going, with a paid occurrence before its next date. */
export async function startPaid(
  books: Books,
  recurringCharge: RecurringCharge,
  due: Day,
  charge: Transaction | undefined,
): Promise<void> {
  const amount: Cents = charge?.amount ?? 0;
  const first = insertOccurrence(books, recurringCharge, due, amount);
  const unpaid = { ...first };
  books.update(occurrences, first, { status: 'PAID', ...(charge && { attempts: 1, last_attempt: books.now }) });
  if (charge)
    books.update(transactions, charge, {
      recurring_charge_id: recurringCharge.id,
      occurrence_id: first.id,
      attempt: 1,
    });
  countOccurrence(books, recurringCharge, first);

  books.update(recurringCharges, recurringCharge, {
    expiry_notice_on: nextExpiryNotice(recurringCharge.method, books.today),
  });
  raiseRecurringCharge(books, 'created', recurringCharge);
  raiseOccurrence(books, 'created', recurringCharge, unpaid);
  raiseOccurrence(books, 'paid', recurringCharge, first, charge);
  await planNext(books, recurringCharge);
}

/** The modern rule for a start: dates already past are never billed, and the first may not be today. */
export function firstDateOf({ schedule }: Terms, today: Day): Day {
  const date = dateOnOrAfter(schedule, today);
  if (!isWithin(schedule, date)) throw new BillingError('no_occurrences_for_schedule');
  if (date === today) throw new BillingError('first_occurrence_due_immediately');
  return date;
}

function applyChanges(books: Books, recurringCharge: RecurringCharge, changes: Partial<Terms>, next_date: Day): void {
  const isRepriced = changes.amount !== undefined && changes.amount !== recurringCharge.amount;
  const first_amount = isRepriced ? null : changes.first_amount;
  books.update(recurringCharges, recurringCharge, { ...changes, first_amount, next_date, modified: books.now });
}

/** Changes the terms and names the next date outright. If that leaves a payment, a completed schedule reopens. */
export async function reschedule(
  books: Books,
  recurringCharge: RecurringCharge,
  changes: Partial<Terms>,
  nextDate: Day,
): Promise<void> {
  applyChanges(books, recurringCharge, changes, nextDate);
  await planNext(books, recurringCharge, 'updated');
}

/** Changes the terms of one that has ended for good, and collects nothing. */
export function amend(books: Books, recurringCharge: RecurringCharge, changes: Partial<Terms>, nextDate: Day): void {
  applyChanges(books, recurringCharge, changes, nextDate);
  if (recurringCharge.status !== 'DELETED') raiseRecurringCharge(books, 'updated', recurringCharge);
}

async function firstOpenDay(books: Books, { id }: RecurringCharge): Promise<Day> {
  const [[latest] = []] = await books.values(occurrences, (query) =>
    query.max('due_date').where({ recurring_charge_id: id }).whereNot({ status: 'PENDING' }),
  );
  return latest == null ? books.today : laterOf(books.today, addDays(latest as Day, 1));
}

export function requireActive({ status }: RecurringCharge): void {
  if (status !== 'ACTIVE') throw new BillingError('unavailable_for_current_status');
}

/** The modern update: the next payment is the first date from today on that follows every settled occurrence. */
export async function updateRecurringCharge(
  books: Books,
  recurringCharge: RecurringCharge,
  terms: Terms,
): Promise<void> {
  requireActive(recurringCharge);
  const next_date = haveSameRhythm(terms.schedule, recurringCharge.schedule)
    ? recurringCharge.next_date
    : dateOnOrAfter(terms.schedule, await firstOpenDay(books, recurringCharge));
  if (nextAmount({ ...recurringCharge, ...terms, next_date }) === undefined) {
    throw new BillingError('update_results_in_no_occurrences');
  }
  await reschedule(books, recurringCharge, terms, next_date);
}

export async function completeRecurringCharge(
  books: Books,
  recurringCharge: RecurringCharge,
  status_reason: NonNullable<RecurringCharge['status_reason']>,
): Promise<void> {
  const { status } = recurringCharge;
  if (status === 'DELETED' || recurringCharge.status_reason === status_reason) return;
  await stopCollecting(books, recurringCharge, { status: 'COMPLETED', status_reason });
  raiseRecurringCharge(books, status === 'ACTIVE' ? 'completed' : 'updated', recurringCharge);
}

export async function deleteRecurringCharge(books: Books, recurringCharge: RecurringCharge): Promise<void> {
  await stopCollecting(books, recurringCharge, { status: 'DELETED', status_reason: null });
  raiseRecurringCharge(books, 'deleted', recurringCharge);
}
