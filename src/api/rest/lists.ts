import type { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import type { Refine } from '../../store/records.js';
import { MAX_INTEGER, type Row, type Table } from '../../store/table.js';
import { chunksOf } from '../../values/collections.js';
import { MAX_HELD_BYTES, PageTooLargeError, weightOf } from '../../values/heap.js';
import * as f from './fields.js';
import { compareKeys, readOrder, sortKeyOf, type SortKey, type SortTerm } from './order.js';

const MAX_PAGE_SIZE = 10_000;

export const pageFields = {
  page: f.optional(f.integer('Page', 1, MAX_INTEGER)),
  page_size: f.optional(f.integer('Page size', 1, MAX_PAGE_SIZE)),
  order_by: f.optional(f.text('Order', 255)),
};

interface PageRequest {
  page?: number;
  page_size?: number;
  order_by?: string;
}

interface List<R extends Row> {
  table: Table<R>;
  filter?: Refine;
  /** A filter that SQL cannot express alike on both databases. It reads every row that `filter` leaves. */
  matches?: (row: R) => boolean;
  /** What a result looks like. `order_by` may name any of its fields. */
  shape: z.ZodType;
  /** The fields that SQL can sort by, besides `created`. To sort by another reads every row that `filter` leaves. */
  sortedBySql: string[];
  isOldestFirst?: boolean;
  show(rows: R[]): object[] | Promise<object[]>;
}

/** Reads every row, and keeps only the IDs and sort keys of those that match. Ties stay in the order that they came. */
async function scanIds<R extends Row>(
  books: Books,
  { table, matches, ...list }: List<R>,
  query: Refine,
  terms: SortTerm[],
): Promise<number[]> {
  const candidates = (await books.values(table, (rows) => query(rows.select('id')))).flat() as number[];
  const found: { id: number; key: SortKey }[] = [];
  for (const chunk of chunksOf(candidates, books.batchSize)) {
    await books.preload(table, chunk);
    const rows = chunk.map((id) => books.loaded(table, id)).filter((row) => matches?.(row) ?? true);
    const resources = terms.length > 0 ? await list.show(rows) : [];
    found.push(...rows.map(({ id }, index) => ({ id, key: sortKeyOf(resources[index] ?? {}, terms) })));
    await books.forget();
  }
  return found.sort((left, right) => compareKeys(left.key, right.key, terms)).map(({ id }) => id);
}

export async function pageOf<R extends Row>(
  books: Books,
  { page = 1, page_size = 20, order_by = '' }: PageRequest,
  list: List<R>,
) {
  const { table, filter, matches, isOldestFirst } = list;
  const terms = readOrder(order_by, list.shape);
  const canSqlSort = terms.every(({ field }) => field === 'created' || list.sortedBySql.includes(field));
  // IDs count up with time, so they stand for `created`, and break every tie.
  const columns = terms.map(({ field, order }) => ({ column: field === 'created' ? 'id' : field, order }));
  const tieBreak = { column: 'id', order: terms.at(-1)?.order ?? (isOldestFirst ? 'asc' : 'desc') };
  const sorted: Refine = (query) => {
    query.orderBy(canSqlSort ? [...columns, tieBreak] : [tieBreak]);
    filter?.(query);
  };
  const offset = (page - 1) * page_size;
  const reply = async (rows: R[], total_entries: number) => {
    const results = await list.show(rows);
    // Several events can show one wide transaction, so a page may outweigh its rows.
    if (rows.length > books.batchSize && weightOf(results) > MAX_HELD_BYTES) throw new PageTooLargeError();
    return { page, page_size, total_entries, results };
  };

  if (canSqlSort && !matches) {
    const rows = await books.page(table, page_size, (query) => sorted(query.offset(offset)));
    return reply(rows, await books.count(table, filter));
  }
  const ids = await scanIds(books, list, sorted, canSqlSort ? [] : terms);
  return reply(await books.pageWithIds(table, ids.slice(offset, offset + page_size)), ids.length);
}
