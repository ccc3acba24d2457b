import type { Books } from '../accounts/books.js';
import type { Row, Table } from '../store/table.js';
import { LegacyError, type ErrorCode } from './errors.js';
import { customers, plans, type Subscription } from './tables.js';

/** The record that a request's field names, or the error that the method gives for an unknown one. */
export async function lookUp<R extends Row>(
  books: Books,
  table: Table<R>,
  id: number,
  field: string,
  code: ErrorCode,
): Promise<R> {
  const row = await books.find(table, id);
  if (!row) throw new LegacyError(code, `${field} ${id} does not exist in this account.`);
  return row;
}

/** The same, where a deleted record will not do. */
export async function lookUpLive<R extends Row & { deleted: boolean }>(
  books: Books,
  table: Table<R>,
  id: number,
  field: string,
  code: ErrorCode,
): Promise<R> {
  const row = await lookUp(books, table, id, field, code);
  if (row.deleted) throw new LegacyError(code, `${field} ${id} has been deleted.`);
  return row;
}

/** Loads the row that each of the owners refers to, in few queries. */
export function preloadFor<Owner>(
  books: Books,
  owners: Owner[],
  table: Table,
  idOf: (owner: Owner) => number | null | undefined,
): Promise<void> {
  const ids = owners.map((owner) => idOf(owner) ?? null);
  return books.preload(table, ids);
}

export async function preloadCustomersAndPlans(books: Books, rows: Subscription[]): Promise<void> {
  await preloadFor(books, rows, customers, ({ customer_id }) => customer_id);
  await preloadFor(books, rows, plans, ({ plan_id }) => plan_id);
}
