/** A calendar day with no time and no zone, counted from 1970-01-01. */
export type Day = number & { readonly unit: 'day' };

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Months count from 1. A month or a date out of range spills over, as in `Date.UTC`. */
export const dayOf = (year: number, month: number, date: number): Day =>
  (Date.UTC(year, month - 1, date) / DAY_MS) as Day;

/** The last day that `YYYY-MM-DD` can spell. */
export const LAST_DAY = dayOf(9999, 12, 31);

export const addDays = (day: Day, days: number): Day => (day + days) as Day;
export const earlierOf = (a: Day, b: Day): Day => (a < b ? a : b);
export const laterOf = (a: Day, b: Day): Day => (a > b ? a : b);

/** 1 is Monday and 7 is Sunday. */
export const weekdayOf = (day: Day): number => ((((day + 3) % 7) + 7) % 7) + 1;

export const lastDayOfMonth = (year: number, month: number): Day => dayOf(year, month + 1, 0);

export function partsOf(day: Day): { year: number; month: number; date: number } {
  const midnight = new Date(day * DAY_MS);
  return { year: midnight.getUTCFullYear(), month: midnight.getUTCMonth() + 1, date: midnight.getUTCDate() };
}

/** Keeps the day of the month, or takes the last day of a month that is too short. */
export function addMonths(day: Day, months: number): Day {
  const { year, month, date } = partsOf(day);
  return earlierOf(dayOf(year, month + months, date), lastDayOfMonth(year, month + months));
}

export const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

export function formatDay(day: Day): string {
  const { year, month, date } = partsOf(day);
  return `${year}-${twoDigits(month)}-${twoDigits(date)}`;
}

/** Reads `YYYY-MM-DD`, and nothing else. */
export function parseDay(text: string): Day | undefined {
  const match = /^([1-9]\d{3})-(\d\d)-(\d\d)$/.exec(text);
  if (!match) return undefined;
  const day = dayOf(Number(match[1]), Number(match[2]), Number(match[3]));
  return formatDay(day) === text ? day : undefined;
}
