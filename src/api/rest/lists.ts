import type { Books } from '../../accounts/books.js';
import { BATCH_SIZE, type Refine } from '../../store/records.js';
import { MAX_INTEGER, type Row, type Table } from '../../store/table.js';
import { chunksOf } from '../../values/collections.js';
import { invalid } from './errors.js';
import * as f from './fields.js';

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
  /** The fields that `order_by` may name besides `created`. A pair is a field and the column that stands for it. */
  sortable: (string | [field: string, column: string])[];
  isOldestFirst?: boolean;
  show(rows: R[]): object[] | Promise<object[]>;
}

/** IDs count up with time, so they stand for `created`, and break every tie. */
function orderOf(orderBy: string, { sortable, isOldestFirst }: Pick<List<Row>, 'sortable' | 'isOldestFirst'>) {
  const columns = new Map([
    ['created', 'id'],
    ...sortable.map((each) => (typeof each === 'string' ? ([each, each] as const) : each)),
  ]);
  const terms = orderBy
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);
  const order = terms.map((term) => {
    const column = columns.get(term.replace(/^[+-]/, ''));
    if (!column) throw invalid('order_by', 'invalid', `Order must be among ${[...columns.keys()].join(', ')}`);
    return { column, order: term.startsWith('-') ? 'desc' : 'asc' };
  });
  return [...order, { column: 'id', order: order.at(-1)?.order ?? (isOldestFirst ? 'asc' : 'desc') }];
}

async function idsMatching<R extends Row>(
  books: Books,
  table: Table<R>,
  sorted: Refine,
  matches: (row: R) => boolean,
): Promise<number[]> {
  const candidates = (await books.values(table, (query) => sorted(query.select('id')))).flat() as number[];
  const ids: number[] = [];
  for (const chunk of chunksOf(candidates, BATCH_SIZE)) {
    await books.preload(table, chunk);
    ids.push(...chunk.filter((id) => matches(books.loaded(table, id))));
    await books.forget();
  }
  return ids;
}

export async function pageOf<R extends Row>(
  books: Books,
  { page = 1, page_size = 20, order_by = '' }: PageRequest,
  list: List<R>,
) {
  const { table, filter, matches } = list;
  const order = orderOf(order_by, list);
  const offset = (page - 1) * page_size;
  const sorted: Refine = (query) => {
    query.orderBy(order);
    filter?.(query);
  };
  const reply = async (rows: R[], total_entries: number) => ({
    page,
    page_size,
    total_entries,
    results: await list.show(rows),
  });

  if (!matches) {
    const rows = await books.select(table, (query) => sorted(query.offset(offset).limit(page_size)));
    return reply(rows, await books.count(table, filter));
  }
  const ids = await idsMatching(books, table, sorted, matches);
  const wanted = ids.slice(offset, offset + page_size);
  await books.preload(table, wanted);
  return reply(
    wanted.map((id) => books.loaded(table, id)),
    ids.length,
  );
}
