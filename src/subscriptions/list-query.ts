// Turns a list's filters, sort and page into SQL that means the same on every database.
import type { Knex } from 'knex';
import type { Books } from '../accounts/books.js';
import { joinOn } from '../store/joins.js';
import type { Row, Table } from '../store/table.js';
import { searchKey } from '../values/text.js';
import { dialectOf } from './dialect.js';

export interface Paging {
  offset: number;
  limit: number;
  sort?: string;
  sort_dir: 'asc' | 'desc';
}

export interface Page<R> {
  rows: R[];
  total: number;
}

/** A column, a comparison and a value. Without a value it filters nothing. A column `refers to` 0 if it is null. */
export type Condition = [
  column: string,
  test: '=' | 'refers to' | '<=' | '>=' | 'contains' | 'same text',
  value: string | number | undefined,
];

interface Search<R extends Row> {
  table: Table<R>;
  conditions: Condition[];
  /** Filters that are not one comparison. */
  also?: (query: Knex.QueryBuilder) => unknown;
  /** The first is the default. */
  sorts: Record<string, string>;
  /** The tables that conditions and sorts may need, each with the column that refers to it. */
  joins?: [Table, string][];
  /** The number of matches, if it is known without counting. */
  knownTotal?: number;
  /** The number of records of this kind in the account. */
  everyRecord: number;
}

export async function search<R extends Row>(
  books: Books,
  paging: Paging,
  { table, sorts, also, ...rest }: Search<R>,
): Promise<Page<R>> {
  const conditions = rest.conditions.filter(([, , value]) => value !== undefined);
  const filtered = (query: Knex.QueryBuilder, sortColumn = '') => {
    const columns = [sortColumn, ...conditions.map(([column]) => column)];
    for (const [other, foreignKey] of rest.joins ?? []) {
      if (columns.some((column) => column.startsWith(`${other.name}.`))) joinOn(query, other, foreignKey);
    }
    for (const [column, test, value = ''] of conditions) {
      // `instr` has no wildcards to escape.
      if (test === 'contains') query.whereRaw('instr(??, ?) > 0', [column, searchKey(String(value))]);
      else if (test === 'same text') query.where(column, searchKey(String(value)));
      else if (test === 'refers to') query.where({ [column]: value || null });
      else query.where(column, test, value);
    }
    also?.(query);
    return query;
  };

  const { sort = '' } = paging;
  const [sortColumn = ''] = Object.hasOwn(sorts, sort) ? [sorts[sort]] : Object.values(sorts);
  // With only IDs to find, the rows that a deep offset skips are passed over in the index.
  const page = await books.values(table, (query) =>
    filtered(query.select(`${table.name}.id`), sortColumn)
      .orderBy(sortColumn, paging.sort_dir)
      .orderBy(`${table.name}.id`, paging.sort_dir)
      .offset(paging.offset)
      .limit(paging.limit),
  );
  const ids = page.flat() as number[];
  await books.preload(table, ids);
  const rows = ids.map((id) => books.loaded(table, id));
  // OpenGateway counts with no filters, and only once it has found something.
  if (!dialectOf(books).totalFollowsFilters) return { rows, total: rows.length > 0 ? rest.everyRecord : 0 };
  return { rows, total: rest.knownTotal ?? (await books.count(table, filtered)) };
}
