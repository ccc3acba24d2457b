import { CURRENCY, scheduleResource } from '../../billing/resources.js';
import { dateOnOrAfter, type Schedule } from '../../billing/schedule.js';
import { toModernLabels, toSchedule } from '../../bridge/to-modern.js';
import type { Day } from '../../values/day.js';
import type { Entry } from './book.js';
import type { Remainder } from './expected-payments.js';

function scheduleFor(
  { interval, end_date, modernSchedule }: Entry,
  { first, months }: Remainder,
  cutover: Day,
): Schedule {
  const daily = toSchedule({ interval, start: first, end: end_date });
  if (months) return { ...daily, interval_unit: 'MONTH', interval_delay: months };
  if (!modernSchedule) return daily;
  // Its own start keeps a monthly schedule on the 31st, but the first payment may not be on the day of the request.
  return dateOnOrAfter(modernSchedule, cutover) === first ? modernSchedule : { ...modernSchedule, start: first };
}

/** The body for `POST /v1/recurring/charges`, lacking only its `method`. */
export const modernRequest = (entry: Entry, remainder: Remainder, cutover: Day) => ({
  ...toModernLabels(entry),
  amount: entry.amount,
  currency: CURRENCY,
  schedule: scheduleResource(scheduleFor(entry, remainder, cutover)),
  max_occurrences: remainder.countLeft === Infinity ? undefined : remainder.countLeft,
  max_amount: remainder.moneyLeft === Infinity ? undefined : remainder.moneyLeft,
});
