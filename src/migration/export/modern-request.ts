import { CURRENCY, scheduleResource } from '../../billing/resources.js';
import type { Schedule } from '../../billing/schedule.js';
import { toModernLabels, toSchedule } from '../../bridge/to-modern.js';
import { formatDay, partsOf } from '../../values/day.js';
import type { Entry } from './book.js';
import type { Remainder } from './expected-payments.js';

/** It starts with its first payment after the cutover, so it can be sent on any day before that. */
function scheduleFor({ interval, end_date, modernSchedule }: Entry, { first, months }: Remainder): Schedule {
  const daily = toSchedule({ interval, start: first, end: end_date });
  if (months) return { ...daily, interval_unit: 'MONTH', interval_delay: months };
  if (!modernSchedule) return daily;
  const { interval_unit, interval_delay, start, days } = modernSchedule;
  const { date } = partsOf(start);
  // From 28 February a monthly schedule would never return to the 31st, unless it names that day.
  const startsShort = interval_unit === 'MONTH' && interval_delay === 1 && partsOf(first).date !== date;
  return { ...modernSchedule, start: first, days: days ?? (startsShort ? [String(date)] : null) };
}

/** The body for `POST /v1/recurring/charges`, lacking only its `method`. */
export function modernRequest(entry: Entry, remainder: Remainder) {
  const { reference, data } = toModernLabels(entry);
  const { months, liftedEnd, liftedCap, countLeft, moneyLeft } = remainder;
  return {
    reference,
    // A cutover checks that the legacy terms are still the same, also those that the schedule does not show.
    data: {
      ...data,
      legacy_end_date: liftedEnd === undefined ? undefined : formatDay(liftedEnd),
      legacy_payments_left: liftedCap,
      legacy_interval: months && entry.interval,
    },
    amount: entry.amount,
    currency: CURRENCY,
    schedule: scheduleResource(scheduleFor(entry, remainder)),
    max_occurrences: countLeft === Infinity ? undefined : countLeft,
    max_amount: moneyLeft === Infinity ? undefined : moneyLeft,
  };
}
