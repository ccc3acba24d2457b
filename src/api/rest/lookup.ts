import type { Books } from '../../accounts/books.js';
import { rowId, type IdKind } from '../../billing/public-id.js';
import { recurringCharges, transactions, type RecurringCharge, type Transaction } from '../../billing/tables.js';
import type { Row, Table } from '../../store/table.js';
import { notFound } from './errors.js';

/** The row that a public ID names, if it passes the test. */
export async function rowFor<R extends Row>(
  books: Books,
  { table, kind, type }: { table: Table<R>; kind: IdKind; type: string },
  id: string,
  isVisible: (row: R) => boolean = () => true,
): Promise<R> {
  const row = await books.find(table, rowId(books.account, kind, id));
  if (!row || !isVisible(row)) throw notFound(type, id);
  return row;
}

export const transactionFor = (books: Books, id: string): Promise<Transaction> =>
  rowFor(books, { table: transactions, kind: 'transaction', type: 'Transaction' }, id);

export const chargeFor = (books: Books, id: string): Promise<Transaction> =>
  rowFor(books, { table: transactions, kind: 'transaction', type: 'Charge' }, id, ({ type }) => type === 'CHARGE');

export const recurringChargeFor = (books: Books, id: string): Promise<RecurringCharge> =>
  rowFor(
    books,
    { table: recurringCharges, kind: 'recurring_charge', type: 'RecurringCharge' },
    id,
    ({ status }) => status !== 'DELETED',
  );
