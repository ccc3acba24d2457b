import { z } from 'zod';
import { column } from '../store/table.js';
import {
  LAST_DAY,
  addDays,
  addMonths,
  dayOf,
  earlierOf,
  lastDayOfMonth,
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
  return addDays(from, Math.min(...days.map((day) => (((Number(day) || 7) % 7) - weekdayOf(from) + 7) % 7)));
}

function nextListedDayOfMonth(days: string[], from: Day): Day {
  const { year, month } = partsOf(from);
  const dateIn = (month: number, day: string) =>
    earlierOf(dayOf(year, month, day === 'LAST' ? 31 : Number(day)), lastDayOfMonth(year, month));
  const dates = days.flatMap((day) => [dateIn(month, day), dateIn(month + 1, day)]);
  return dates.filter((date) => date >= from).reduce(earlierOf);
}

/** Every date is counted from the start, so a short month moves only its own payment: 31 Jan, 28 Feb, 31 Mar. */
function nextMonthlyDate(start: Day, months: number, from: Day): Day {
  const [first, wanted] = [partsOf(start), partsOf(from)];
  const steps = Math.floor(((wanted.year - first.year) * 12 + wanted.month - first.month) / months);
  const date = addMonths(start, steps * months);
  return date >= from ? date : addMonths(start, (steps + 1) * months);
}

/** The schedule's first date on or after `day`, as if it had no end. */
export function dateOnOrAfter({ interval_unit, interval_delay, start, days }: Schedule, day: Day): Day {
  const from = laterOf(start, day);
  if (days) return interval_unit === 'WEEK' ? nextListedWeekday(days, from) : nextListedDayOfMonth(days, from);
  if (interval_unit === 'MONTH') return nextMonthlyDate(start, interval_delay, from);
  const step = interval_unit === 'WEEK' ? 7 * interval_delay : interval_delay;
  return addDays(start, Math.ceil((from - start) / step) * step);
}

export const dateAfter = (schedule: Schedule, day: Day): Day => dateOnOrAfter(schedule, addDays(day, 1));

export const isWithin = (schedule: Schedule, day: Day): boolean => day <= (schedule.end ?? LAST_DAY);

/** The schedule's dates from `from` to its end. */
export function* datesFrom(schedule: Schedule, from: Day): Generator<Day> {
  for (let date = dateOnOrAfter(schedule, from); isWithin(schedule, date); date = dateAfter(schedule, date)) yield date;
}

export function countDatesFrom(schedule: Schedule, from: Day): number {
  if (schedule.interval_unit === 'DAY') {
    const span = (schedule.end ?? LAST_DAY) - dateOnOrAfter(schedule, from);
    return span < 0 ? 0 : Math.floor(span / schedule.interval_delay) + 1;
  }
  let count = 0;
  for (const dates = datesFrom(schedule, from); !dates.next().done;) count++;
  return count;
}

/** Whether two schedules have the same dates, apart from where they end. */
export const haveSameRhythm = (a: Schedule, b: Schedule): boolean =>
  a.interval_unit === b.interval_unit &&
  a.interval_delay === b.interval_delay &&
  a.start === b.start &&
  a.days?.join() === b.days?.join();
