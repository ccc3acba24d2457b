// Payments that wait for the payer to agree to them somewhere else.
import type { Books } from '../accounts/books.js';
import type { Day } from '../values/day.js';
import { raiseTransaction } from './events.js';
import { planNext } from './pending-occurrence.js';
import { insertRecurringCharge, startPaid, type Terms } from './recurring-charges.js';
import { recurringCharges, transactions, type RecurringCharge, type Transaction } from './tables.js';
import { change, newTransaction, type Payment } from './transactions.js';

/** It stays `PENDING`, and the daily run leaves it alone. */
export function awaitCharge(books: Books, payment: Payment): Transaction {
  const values = newTransaction(books, { ...payment, auto_capture: false });
  const charge = books.insert(transactions, { ...values, status: 'PENDING' });
  raiseTransaction(books, 'created', charge);
  return charge;
}

const ENDINGS = {
  paid: { status: 'COMPLETED', auto_capture: true },
  declined: { status: 'FAILED', failure_code: 'card_declined' },
  dropped: { status: 'VOIDED' },
} as const;

export function endAwaitedCharge(books: Books, charge: Transaction, ending: keyof typeof ENDINGS): void {
  change(books, charge, ENDINGS[ending]);
}

/** Holds the terms as a deleted recurring charge does: it collects nothing, and the modern API does not show it. */
export function draftRecurringCharge(books: Books, terms: Terms, nextDate: Day): RecurringCharge {
  const draft = insertRecurringCharge(books, terms, nextDate);
  books.update(recurringCharges, draft, { status: 'DELETED' });
  return draft;
}

/** @param first The occurrence before the draft's next date, if there is one, and the charge that pays it. */
export function startDraft(
  books: Books,
  draft: RecurringCharge,
  first?: { due: Day; charge?: Transaction },
): Promise<void> {
  books.update(recurringCharges, draft, { status: 'ACTIVE', created: books.now, modified: books.now });
  return first ? startPaid(books, draft, first.due, first.charge) : planNext(books, draft, 'created');
}
