// Dates as replies and emails show them.
import type { Books } from '../accounts/books.js';
import { shiftOf } from '../values/client-timezone.js';
import { formatDay, type Day } from '../values/day.js';
import { formatLocal, formatWithOffset, startOfDay, type Instant } from '../values/instant.js';
import { dialectOf } from './dialect.js';

export const shifted = (books: Books, instant: Instant): Instant =>
  dialectOf(books).shiftsByClientTimezone ? instant + shiftOf(books.account.timezone) : instant;

export function showTime(books: Books, instant: Instant): string {
  const format = dialectOf(books).writesIsoTimestamps ? formatWithOffset : formatLocal;
  return format(shifted(books, instant), books.account.time_zone);
}

export const showDay = (books: Books, day: Day): string =>
  dialectOf(books).writesIsoTimestamps ? showTime(books, startOfDay(day, books.account.time_zone)) : formatDay(day);
