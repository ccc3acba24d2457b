import type { Terms } from '../billing/recurring-charges.js';
import type { Schedule } from '../billing/schedule.js';
import { LAST_DAY, addDays, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';

/** What a legacy subscription says about money and dates. */
export interface LegacyTerms {
  amount: Cents;
  /** The first payment's amount, if it differs. */
  firstAmount?: Cents;
  /** In days. */
  interval: number;
  start: Day;
  /** The first day without a payment. */
  end: Day;
  /** The most payments there may be, in a dialect where `occurrences` is a cap. */
  cap?: number;
}

export interface LegacyIds {
  id: number;
  customer_id: number;
  plan_id: number | null;
}

/** A legacy end date is the first day without a payment; a modern one is the last day that may have one. */
export const toScheduleEnd = (endDate: Day): Day | null => (endDate >= LAST_DAY ? null : addDays(endDate, -1));

/** Thirty days is not a month, so a legacy interval is always a `DAY` schedule. */
export const toSchedule = ({ interval, start, end }: Pick<LegacyTerms, 'interval' | 'start' | 'end'>): Schedule => ({
  interval_unit: 'DAY',
  interval_delay: interval,
  start,
  end: toScheduleEnd(end),
  days: null,
});

export const toModernTerms = (terms: LegacyTerms): Omit<Terms, 'method'> => ({
  amount: terms.amount,
  first_amount: terms.firstAmount === terms.amount ? undefined : terms.firstAmount,
  schedule: toSchedule(terms),
  max_occurrences: terms.cap,
});

/** How a modern client recognises a legacy subscription and its charges. */
export const toModernLabels = ({ id, customer_id, plan_id }: LegacyIds) => ({
  reference: String(id),
  data: { recurring_id: id, customer_id, ...(plan_id !== null && { plan_id }) },
});
