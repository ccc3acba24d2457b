import moment from 'moment';
import { DAY_MS, MINUTE_MS, addDays, parseDay, type Day } from '../../values/day.js';
import { dayAt, fromWallClock, startOfDay, type Instant } from '../../values/instant.js';

export interface LooseDate {
  /** The day as written. */
  day: Day;
  sinceMidnight: number;
  offsetMinutes: number | undefined;
}

const TIME =
  /[T ]\s*([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?\s*([AP]M)?\s*(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

/** As in PHP's `strtotime`, slashes put the month first, and dots and dashes the day. */
const NUMERIC_DATES = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<date>\d\d?)$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<date>\d\d)$/,
  /^(?<month>\d\d?)\/(?<date>\d\d?)\/(?<year>\d{4})$/,
  /^(?<date>\d\d?)[-.](?<month>\d\d?)[-.](?<year>\d{4})$/,
];
const WORDED_DATES = ['D MMM YYYY', 'D MMMM YYYY', 'MMM D YYYY', 'MMMM D YYYY'];

function readDay(text: string): Day | undefined {
  for (const pattern of NUMERIC_DATES) {
    const { year, month = '', date = '' } = pattern.exec(text)?.groups ?? {};
    if (year) return parseDay(`${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`);
  }
  const words = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i, '')
    .replace(/\b0?(\d\d?)(st|nd|rd|th)?\b/i, '$1')
    .replace(/\bsept\b/i, 'Sep')
    .replace(/[\s,.-]+/g, ' ');
  return parseDay(moment.utc(words, WORDED_DATES, 'en', true).format('YYYY-MM-DD'));
}

/** Reads the spellings of a date, with or without a time, that clients of the PHP original could send. */
export function parseLooseDate(text: string): LooseDate | undefined {
  const time = TIME.exec(text);
  const day = readDay(text.slice(0, time?.index).trim());
  if (day === undefined) return undefined;
  const [, hours = 0, minutes = 0, seconds = 0, half, zone] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hours);
  return {
    day,
    sinceMidnight: (hour * 60 + Number(minutes)) * MINUTE_MS + Number(seconds) * 1000,
    offsetMinutes: zone === undefined ? undefined : /\d/.test(zone) ? moment.utc(0).utcOffset(zone).utcOffset() : 0,
  };
}

/** Without an offset, the time is local to the zone. */
export function instantOf({ day, sinceMidnight, offsetMinutes }: LooseDate, zone: string): Instant {
  const wallClock = day * DAY_MS + sinceMidnight;
  return offsetMinutes === undefined ? fromWallClock(wallClock, zone) : wallClock - offsetMinutes * MINUTE_MS;
}

/** The days whose midnights are the last at or before this moment, and the first at or after it. */
export function midnightsAround(date: LooseDate, zone: string): { before: Day; after: Day } {
  const { day, sinceMidnight, offsetMinutes } = date;
  if (offsetMinutes === undefined) return { before: day, after: addDays(day, Math.sign(sinceMidnight)) };
  const instant = instantOf(date, zone);
  const before = dayAt(instant, zone);
  return { before, after: addDays(before, Math.sign(instant - startOfDay(before, zone))) };
}
