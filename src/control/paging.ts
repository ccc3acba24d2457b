import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import type { Refine } from '../store/records.js';
import { MAX_INTEGER, type Row, type Table } from '../store/table.js';
import { numberOrDigits } from './fields.js';

export const paging = z.strictObject({
  offset: numberOrDigits(0, MAX_INTEGER).default(0),
  limit: numberOrDigits(0, 100_000).default(100),
  order: z.enum(['oldest', 'newest']).default('oldest'),
});
export type Paging = z.output<typeof paging>;

export async function pageOf<R extends Row>(
  books: Books,
  table: Table<R>,
  { offset, limit, order }: Paging,
  filter?: Refine,
): Promise<{ rows: R[]; total: number }> {
  const rows = await books.page(table, limit, (query) => {
    filter?.(query);
    query.orderBy(`${table.name}.id`, order === 'oldest' ? 'asc' : 'desc').offset(offset);
  });
  // A search reads every row, so it is not repeated for a total that the first page already shows.
  const isWhole = offset === 0 && rows.length < limit;
  return { rows, total: isWhole ? rows.length : await books.count(table, filter) };
}

export async function listOf<R extends Row, View>(
  books: Books,
  table: Table<R>,
  page: Paging,
  show: (row: R) => View,
  filter?: Refine,
): Promise<{ results: View[]; total: number }> {
  const { rows, total } = await pageOf(books, table, page, filter);
  return { results: rows.map(show), total };
}

/** The same for a list that is held whole, oldest first. */
export const sliceOf = <T>(all: T[], { offset, limit, order }: Paging): { results: T[]; total: number } => ({
  results: (order === 'oldest' ? all : all.toReversed()).slice(offset, offset + limit),
  total: all.length,
});
