import { CURRENCY, scheduleResource } from '../../billing/resources.js';
import { restartedOn, type Schedule } from '../../billing/schedule.js';
import { toModernLabels, toSchedule } from '../../bridge/to-modern.js';
import { formatDay } from '../../values/day.js';
import type { Entry } from './book.js';
import type { Remainder } from './expected-payments.js';

/** It starts with its first payment after the cutover, so it can be sent on any day before that. */
function scheduleFor({ interval, end_date, modernSchedule }: Entry, { first, months }: Remainder): Schedule {
  const daily = toSchedule({ interval, start: first, end: end_date });
  if (months) return { ...daily, interval_unit: 'MONTH', interval_delay: months };
  return modernSchedule ? restartedOn(modernSchedule, first) : daily;
}

export const capFields = ({ countLeft, moneyLeft }: Pick<Remainder, 'countLeft' | 'moneyLeft'>) => ({
  max_occurrences: countLeft === Infinity ? undefined : countLeft,
  max_amount: moneyLeft === Infinity ? undefined : moneyLeft,
});

/** The body for `POST /v1/recurring/charges`, lacking only its `method`. */
export function modernRequest(entry: Entry, remainder: Remainder) {
  const { reference, data } = toModernLabels(entry);
  const { months, liftedEnd, liftedCap } = remainder;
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
    ...capFields(remainder),
  };
}
