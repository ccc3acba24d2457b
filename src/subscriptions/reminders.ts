import { addDays, addMonths, dayOf, partsOf, type Day } from '../values/day.js';
import type { Dialect } from './dialect.js';
import type { Action } from './tables.js';

export interface Reminder {
  action: Action;
  day: Day;
}

/** With overflow, 3 March is a month from both 31 January and 3 February, and 30 March is a month from no day. */
function daysAMonthBefore(date: Day, dialect: Dialect): Day[] {
  if (!dialect.monthOverflows) return [addMonths(date, -1)];
  return [31, 30, 29, 28]
    .map((days) => addDays(date, -days))
    .filter((day) => {
      const parts = partsOf(day);
      return dayOf(parts.year, parts.month + 1, parts.date) === date;
    });
}

const remindersOf = (what: 'autorecur' | 'expiring', date: Day, dialect: Dialect): Reminder[] => [
  { action: `recurring_${what}_in_week`, day: addDays(date, -7) },
  ...daysAMonthBefore(date, dialect).map((day) => ({ action: `recurring_${what}_in_month` as const, day })),
];

/** Every reminder for these two dates, past ones too, in the order in which one day's are sent. */
export const remindersFor = (nextCharge: Day, end: Day, dialect: Dialect): Reminder[] => [
  ...(nextCharge < end ? remindersOf('autorecur', nextCharge, dialect) : []),
  ...remindersOf('expiring', end, dialect),
];
