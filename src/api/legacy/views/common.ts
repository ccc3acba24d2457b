// The views copy the real server's field order and JSON types: what PHP read from its database is a string.
import type { Books } from '../../../accounts/books.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import type { Page, Paging } from '../../../subscriptions/list-query.js';
import { shiftOf } from '../../../values/client-timezone.js';
import { formatDay, type Day } from '../../../values/day.js';
import { formatLocal, formatWithOffset, startOfDay, type Instant } from '../../../values/instant.js';
import type { ReplyTree } from '../wire/write-reply.js';

export const shifted = (books: Books, instant: Instant): Instant =>
  dialectOf(books).shiftsByClientTimezone ? instant + shiftOf(books.account.timezone) : instant;

export function showTime(books: Books, instant: Instant): string {
  const format = dialectOf(books).writesIsoTimestamps ? formatWithOffset : formatLocal;
  return format(shifted(books, instant), books.account.time_zone);
}

export const showDay = (books: Books, day: Day): string =>
  dialectOf(books).writesIsoTimestamps ? showTime(books, startOfDay(day, books.account.time_zone)) : formatDay(day);

/** A list with no records has no container. */
export const listView = (name: string, records: ReplyTree[], total: number): ReplyTree => ({
  results: records.length,
  total_results: total === 0 ? 0 : String(total),
  [`${name}s`]: records.length > 0 ? { [name]: records } : undefined,
});

/** One page of a list that is small enough to load whole. */
export const pageOf = <R>(rows: R[], { offset, limit }: Pick<Paging, 'offset' | 'limit'>): Page<R> => ({
  rows: rows.slice(offset, offset + limit),
  total: rows.length,
});
