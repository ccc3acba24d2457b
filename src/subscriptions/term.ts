// When a new subscription starts and ends. Pure rules, shared by Recur and UpdateCreditCard.
import { LAST_DAY, addDays, earlierOf, formatDay, laterOf, type Day } from '../values/day.js';
import type { Dialect } from './dialect.js';
import { LegacyError } from './errors.js';

export function startOf(
  asked: { start?: Day; trial: number },
  today: Day,
  dialect: Dialect,
): { start: Day; trial: number } {
  const trial = asked.start === undefined || dialect.addsTrialToStartDate ? asked.trial : 0;
  const start = addDays(laterOf(asked.start ?? today, today), trial);
  if (start >= LAST_DAY) throw new LegacyError(5007, 'The subscription would start after the year 9999.');
  return { start, trial };
}

export function checkAskedEnd(end: Day, start: Day, today: Day): void {
  const field = `recur.end_date ${formatDay(end)}`;
  if (end <= today) throw new LegacyError(5002, `${field} is not after the account's today, ${formatDay(today)}.`);
  if (end < start) throw new LegacyError(5003, `${field} is before the start, ${formatDay(start)}.`);
}

export interface Span {
  start: Day;
  interval: number;
  nextPayment: Day;
  /** The end that was asked for or implied. */
  end: Day;
  cardValidThrough: Day | undefined;
}

/** The first day without a payment: no later than the first payment that the card would miss, and no earlier than the next. */
export function endOf({ start, interval, nextPayment, end, cardValidThrough }: Span): Day {
  const validPayments =
    cardValidThrough === undefined ? Infinity : Math.floor((cardValidThrough - start) / interval) + 1;
  const firstMissed = addDays(start, validPayments * interval);
  return earlierOf(laterOf(earlierOf(end, firstMissed), nextPayment), LAST_DAY);
}

/** OpenGateway's `number_occurrences`, which can be one off the real count. */
export const intervalsBetween = (start: Day, end: Day, interval: number): number =>
  Math.max(0, Math.round((end - start) / interval));
