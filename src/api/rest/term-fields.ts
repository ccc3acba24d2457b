// The terms of a recurring charge, as a request gives them.
import type { z } from 'zod';
import type { Terms } from '../../billing/recurring-charges.js';
import { DAY_OF_MONTH, INTERVAL_UNITS, MAX_INTERVAL_DELAY, WEEKDAY, type Schedule } from '../../billing/schedule.js';
import { MAX_INTEGER } from '../../store/table.js';
import type { Day } from '../../values/day.js';
import { invalid } from './errors.js';
import * as f from './fields.js';
import { checkCurrency } from './merchant-accounts.js';

const unit = f.oneOf('Interval unit', INTERVAL_UNITS);
const delay = f.integer('Interval delay', 1, MAX_INTERVAL_DELAY);
const [start, end, days] = [f.date('Start'), f.date('End'), f.textList('Days')];

/** What `schedule` and `recur` share. */
export const rhythmFields = {
  interval_unit: f.required(unit),
  interval_delay: f.required(delay),
  end: f.optional(end),
  days: f.optional(days),
};

const wholeSchedule = f.object('Schedule', { ...rhythmFields, start: f.required(start) });

export const partialSchedule = f.object('Schedule', {
  interval_unit: f.optional(unit),
  interval_delay: f.optional(delay),
  start: f.optional(start),
  end: f.clearable(end),
  days: f.clearable(days),
});

export const description = f.text('Description', 255);
export const maxOccurrences = f.integer('Maximum occurrences', 1, MAX_INTEGER);
export const maxAmount = f.integer('Maximum amount', 1, f.MAX_AMOUNT);

export const limitFields = {
  description: f.optional(description),
  max_occurrences: f.optional(maxOccurrences),
  max_amount: f.optional(maxAmount),
};

type Fields = Pick<Schedule, 'interval_unit' | 'interval_delay' | 'start'> & {
  end?: Day | null;
  days?: string[] | null;
};

/** @param context `schedule` or `recur`. */
export function toSchedule(
  { interval_unit, interval_delay, start, end = null, days: given }: Fields,
  context: string,
): Schedule {
  const days = given?.length ? [...new Set(given.map((day) => day.trim().toUpperCase().replace(/^0+/, '')))] : null;
  const refusal = (message: string) => invalid(`${context}.days`, 'invalid', message);
  if (days && (interval_unit === 'DAY' || interval_delay !== 1))
    throw refusal('Days need the unit WEEK or MONTH, with an interval delay of 1');
  if (interval_unit === 'WEEK' && days?.some((day) => !WEEKDAY.test(day)))
    throw refusal('Days of the week run from 1 to 7');
  if (days?.some((day) => !DAY_OF_MONTH.test(day))) throw refusal('Days of the month run from 1 to 31, or are LAST');
  return { interval_unit, interval_delay, start, end, days };
}

export function checkMaxAmount(
  { amount, max_amount }: { amount: number; max_amount?: number | null },
  context: string,
): void {
  if (amount > (max_amount ?? Infinity))
    throw invalid(context, 'below_minimum_value', 'Maximum amount is less than the amount');
}

export const termFields = {
  amount: f.required(f.amount),
  schedule: f.required(wholeSchedule),
  currency: f.optional(f.currency),
  reference: f.optional(f.reference),
  data: f.optional(f.data),
  account_id: f.optional(f.accountId),
  ...limitFields,
};

/** A field that is left out is unset, which is what makes a PUT a full replacement. */
export function termsIn(body: z.output<z.ZodObject<typeof termFields>>): Omit<Terms, 'method'> {
  checkCurrency(body.currency, 'unsupported_currency');
  checkMaxAmount(body, 'max_amount');
  return {
    amount: body.amount,
    schedule: toSchedule(body.schedule, 'schedule'),
    description: body.description ?? null,
    reference: body.reference ?? null,
    data: body.data ?? null,
    max_occurrences: body.max_occurrences ?? null,
    max_amount: body.max_amount ?? null,
  };
}
