import { z } from 'zod';
import { column } from '../store/table.js';
import {
  LAST_DAY,
  addDays,
  addMonths,
  dayOf,
  earlierOf,
  laterOf,
  partsOf,
  weekdayOf,
  type Day,
} from '../values/day.js';

export const INTERVAL_UNITS = ['DAY', 'WEEK', 'MONTH'] as const;
export const MAX_INTERVAL_DELAY = 36_500;
export const WEEKDAY = /^[1-7]$/;
export const DAY_OF_MONTH = /^([1-9]|[12]\d|3[01]|LAST)$/;

export const schedule = z.strictObject({
  interval_unit: z.enum(INTERVAL_UNITS),
  interval_delay: z.int().min(1).max(MAX_INTERVAL_DELAY),
  start: column.day,
  /** The last day that may have a payment. */
  end: column.day.nullable(),
  /** Weekdays from "1" for Monday, or days of the month and "LAST". */
  days: z.array(z.string().regex(DAY_OF_MONTH)).min(1).nullable(),
});
export type Schedule = z.output<typeof schedule>;

function nextListedWeekday(days: string[], from: Day): Day {
  return addDays(from, Math.min(...days.map((day) => (Number(day) - weekdayOf(from) + 7) % 7)));
}

const dayNumberIn = (monthLength: number, day: string) =>
  day === 'LAST' ? monthLength : Math.min(Number(day), monthLength);

const lengthOf = (year: number, month: number) => dayOf(year, month + 1, 1) - dayOf(year, month, 1);

function monthsBetween(from: Day, to: Day): number {
  const [first, last] = [partsOf(from), partsOf(to)];
  return (last.year - first.year) * 12 + last.month - first.month;
}

function nextListedDayOfMonth(days: string[], from: Day): Day {
  const { year, month } = partsOf(from);
  const dateIn = (month: number, day: string) => dayOf(year, month, dayNumberIn(lengthOf(year, month), day));
  const dates = days.flatMap((day) => [dateIn(month, day), dateIn(month + 1, day)]);
  return dates.filter((date) => date >= from).reduce(earlierOf);
}

/** Every date is counted from the start, so a short month moves only its own payment: 31 Jan, 28 Feb, 31 Mar. */
function nextMonthlyDate(start: Day, months: number, from: Day): Day {
  const steps = Math.floor(monthsBetween(start, from) / months);
  const date = addMonths(start, steps * months);
  return date >= from ? date : addMonths(start, (steps + 1) * months);
}

const stepOf = ({ interval_unit, interval_delay }: Schedule) => (interval_unit === 'WEEK' ? 7 : 1) * interval_delay;

/** The schedule's first date on or after `day`, as if it had no end. */
export function dateOnOrAfter(schedule: Schedule, day: Day): Day {
  const { interval_unit, interval_delay, start, days } = schedule;
  const from = laterOf(start, day);
  if (days) return interval_unit === 'WEEK' ? nextListedWeekday(days, from) : nextListedDayOfMonth(days, from);
  if (interval_unit === 'MONTH') return nextMonthlyDate(start, interval_delay, from);
  const step = stepOf(schedule);
  return addDays(start, Math.ceil((from - start) / step) * step);
}

export const dateAfter = (schedule: Schedule, day: Day): Day => dateOnOrAfter(schedule, addDays(day, 1));

export const isWithin = (schedule: Schedule, day: Day): boolean => day <= (schedule.end ?? LAST_DAY);

/** The schedule's dates from `from` to its end. */
export function* datesFrom(schedule: Schedule, from: Day): Generator<Day> {
  for (let date = dateOnOrAfter(schedule, from); isWithin(schedule, date); date = dateAfter(schedule, date)) yield date;
}

const countSteps = (first: Day, last: Day, step: number) => Math.max(0, Math.floor((last - first) / step) + 1);

function countListedDaysOfMonth(days: string[], first: Day, last: Day): number {
  // Days that a short month makes coincide are billed once.
  const numbersByLength = new Map(
    [28, 29, 30, 31].map((length) => [length, [...new Set(days.map((day) => dayNumberIn(length, day)))]]),
  );
  const { year, month } = partsOf(first);
  let count = 0;
  for (let each = month, eve = dayOf(year, month, 0); eve < last; eve = dayOf(year, ++each, 0)) {
    for (const number of numbersByLength.get(lengthOf(year, each)) ?? []) {
      if (eve + number >= first && eve + number <= last) count++;
    }
  }
  return count;
}

/** An endless schedule has up to three million dates before the calendar ends, so they are not visited one by one. */
export function countDatesFrom(schedule: Schedule, from: Day): number {
  const { interval_unit, interval_delay, start, days } = schedule;
  const [first, last] = [dateOnOrAfter(schedule, from), schedule.end ?? LAST_DAY];
  if (first > last) return 0;
  if (days && interval_unit === 'MONTH') return countListedDaysOfMonth(days, first, last);
  if (days) return days.reduce((sum, day) => sum + countSteps(nextListedWeekday([day], first), last, 7), 0);
  if (interval_unit !== 'MONTH') return countSteps(first, last, stepOf(schedule));
  return monthsBetween(first, nextMonthlyDate(start, interval_delay, addDays(last, 1))) / interval_delay;
}

/** The schedule from one of its later dates. From 28 February a monthly one returns to the 31st only if it names that day. */
export function restartedOn(schedule: Schedule, start: Day): Schedule {
  const { interval_unit, interval_delay, days } = schedule;
  const { date } = partsOf(schedule.start);
  const startsShort = interval_unit === 'MONTH' && interval_delay === 1 && partsOf(start).date !== date;
  return { ...schedule, start, days: days ?? (startsShort ? [String(date)] : null) };
}

/** Whether two schedules have the same dates, apart from where they end. */
export const haveSameRhythm = (a: Schedule, b: Schedule): boolean =>
  a.interval_unit === b.interval_unit &&
  a.interval_delay === b.interval_delay &&
  a.start === b.start &&
  a.days?.join() === b.days?.join();
