// The views copy the real server's field order and JSON types: what PHP read from its database is a string.
import type { Page, Paging } from '../../../subscriptions/list-query.js';
import { searchKey } from '../../../values/text.js';
import type { ReplyTree } from '../wire/write-reply.js';

/** A list with no records has no container. */
export const listView = (name: string, records: ReplyTree[], total: number): ReplyTree => ({
  results: records.length,
  total_results: total === 0 ? 0 : String(total),
  [`${name}s`]: records.length > 0 ? { [name]: records } : undefined,
});

/** For the lists that the real server counts itself, and not in its database. */
export const countedListView = (name: string, records: ReplyTree[], total: number): ReplyTree => ({
  ...listView(name, records, total),
  total_results: total,
});

type Comparable = string | number | boolean | null;
const comparable = (value: Comparable) => searchKey(String(typeof value === 'boolean' ? Number(value) : value));

/** Whole-value filters for a list that is loaded whole. An `undefined` one filters nothing. */
export const fitsAll =
  <Name extends string>(filters: Partial<Record<Name, Comparable>>) =>
  (record: Record<NoInfer<Name>, Comparable>): boolean =>
    (Object.entries(filters) as [Name, Comparable | undefined][]).every(
      ([name, wanted]) => wanted === undefined || comparable(wanted) === comparable(record[name]),
    );

/** One page of a list that is small enough to load whole. */
export const pageOf = <R>(rows: R[], { offset, limit }: Pick<Paging, 'offset' | 'limit'>): Page<R> => ({
  rows: rows.slice(offset, offset + limit),
  total: rows.length,
});
