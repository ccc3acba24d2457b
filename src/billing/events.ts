import type { Books } from '../accounts/books.js';
import type { Table } from '../store/table.js';
import { ensure } from '../values/collections.js';
import type { Instant } from '../values/instant.js';
import {
  events,
  occurrences,
  recurringCharges,
  savedMethods,
  transactions,
  type Event,
  type Occurrence,
  type RecurringCharge,
  type SavedMethod,
  type Transaction,
} from './tables.js';

/** An event of the current transaction, with the live rows that it concerns. */
export interface RaisedEvent {
  event: Event;
  recurringCharge?: RecurringCharge;
  /** A transaction event's subject, or the charge of the attempt that an occurrence event reports. */
  transaction?: Transaction;
}

const EXPIRY_NOTICES = ['payment_method.expiring', 'payment_method.expired'] as const;
const OF_TRANSACTION = [
  'created',
  'authorized',
  'completed',
  'voided',
  'failed',
  'updated',
  'pending_parent_settlement',
] as const;
const OF_RECURRING_CHARGE = ['created', 'updated', 'completed', 'deleted', ...EXPIRY_NOTICES] as const;
const OF_OCCURRENCE = ['created', 'updated', 'paid', 'failed', 'ignored'] as const;

/** By what their `data` is. */
export const EVENT_TYPES_OF = {
  transaction: OF_TRANSACTION.map((what) => `transaction.${what}` as const),
  recurringCharge: OF_RECURRING_CHARGE.map((what) => `recurring_charge.${what}` as const),
  occurrence: OF_OCCURRENCE.map((what) => `recurring_charge.occurrence.${what}` as const),
  savedCard: EXPIRY_NOTICES,
};

export const EVENT_TYPES = Object.values(EVENT_TYPES_OF).flat();

/** The table of the row that an event is about. */
export function subjectTable({ type }: Event): Table {
  if (type.startsWith('recurring_charge.occurrence.')) return occurrences;
  if (type.startsWith('recurring_charge.')) return recurringCharges;
  return type.startsWith('payment_method.') ? savedMethods : transactions;
}

const raised = new WeakMap<Books, RaisedEvent[]>();

/** Hands over the events raised since the last call. This is how the layers above learn of the engine's work. */
export function takeEvents(books: Books): RaisedEvent[] {
  return raised.get(books)?.splice(0) ?? [];
}

/** Clients poll for what follows the last `created` that they saw, so no two events may share one. */
function nextEventTime({ account, now }: Books): Instant {
  account.last_event_at = Math.max(now, (account.last_event_at ?? -1) + 1);
  return account.last_event_at;
}

function raise(books: Books, type: string, subject_id: number, state: object, rows: Omit<RaisedEvent, 'event'>): void {
  const event = books.insert(events, {
    created: nextEventTime(books),
    type,
    subject_id,
    state: state as Event['state'],
  });
  ensure(raised, books, (): RaisedEvent[] => []).push({ event, ...rows });
}

/** A payment raises three transaction events, so each keeps only what the row may not say later. */
export type TransactionState = Pick<Transaction, 'status' | 'amount' | 'auto_capture'> &
  Partial<
    Pick<
      Transaction,
      'modified' | 'approved' | 'gratuity' | 'signature_id' | 'amount_refunded' | 'capture_reference' | 'void_reference'
    >
  >;

const stateOf = (transaction: Transaction): TransactionState => ({
  status: transaction.status,
  amount: transaction.amount,
  auto_capture: transaction.auto_capture,
  modified: transaction.modified,
  gratuity: transaction.gratuity ?? undefined,
  signature_id: transaction.signature_id ?? undefined,
  amount_refunded: transaction.amount_refunded || undefined,
  capture_reference: transaction.capture_reference ?? undefined,
  void_reference: transaction.void_reference ?? undefined,
});

export function raiseTransaction(books: Books, what: (typeof OF_TRANSACTION)[number], transaction: Transaction): void {
  const state = stateOf(transaction);
  if (what === 'created') Object.assign(state, { status: 'PENDING', approved: transaction.approved });
  raise(books, `transaction.${what}`, transaction.id, state, { transaction });
}

export function raiseRecurringCharge(
  books: Books,
  what: (typeof OF_RECURRING_CHARGE)[number],
  recurringCharge: RecurringCharge,
): void {
  raise(books, `recurring_charge.${what}`, recurringCharge.id, { ...recurringCharge }, { recurringCharge });
}

export type OccurrenceState = Occurrence & { charge?: TransactionState };

export function raiseOccurrence(
  books: Books,
  what: (typeof OF_OCCURRENCE)[number],
  recurringCharge: RecurringCharge,
  occurrence: Occurrence,
  transaction?: Transaction,
): void {
  const state: OccurrenceState = { charge: transaction && stateOf(transaction), ...occurrence };
  raise(books, `recurring_charge.occurrence.${what}`, occurrence.id, state, { recurringCharge, transaction });
}

export function raiseSavedMethod(books: Books, what: (typeof EXPIRY_NOTICES)[number], saved: SavedMethod): void {
  raise(books, what, saved.id, { ...saved }, {});
}
