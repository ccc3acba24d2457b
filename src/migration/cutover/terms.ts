// The calendar of a request, or of a recurring charge that is on somebody else's server.
import { datesFrom, type Schedule } from '../../billing/schedule.js';
import { toInterval } from '../../bridge/to-legacy.js';
import { addDays, laterOf, type Day } from '../../values/day.js';
import type { Cents } from '../../values/money.js';
import { sumOf, type Payment } from '../calendar.js';

const FARTHEST_DAYS = 36_525;
/** Every length of month comes round in this time, so endless calendars that agree for so long agree for good. */
const LEAP_CYCLE_DAYS = 1_461;

export interface Terms {
  amount: Cents;
  schedule: Schedule;
  /** The first day that may have a payment. */
  from: Day;
  /** What the caps allow from that day on. */
  countLeft: number;
  moneyLeft: Cents;
}

export function paymentsOf({ amount, schedule, from, countLeft, moneyLeft }: Terms, horizon: Day): Payment[] {
  const payments: Payment[] = [];
  for (const date of datesFrom(schedule, from)) {
    if (date > horizon || payments.length >= countLeft || moneyLeft <= 0) break;
    payments.push({ date, amount: Math.min(amount, moneyLeft) });
    moneyLeft -= amount;
  }
  return payments;
}

export const lessPaid = (terms: Terms, paid: Payment[]): Terms => ({
  ...terms,
  countLeft: terms.countLeft - paid.length,
  moneyLeft: terms.moneyLeft - sumOf(paid),
});

const isEndless = ({ schedule, countLeft, moneyLeft }: Terms) =>
  schedule.end === null && countLeft === Infinity && moneyLeft === Infinity;

/** A day by which these calendars have shown any difference that they have. */
export function horizonFor(today: Day, all: Terms[]): Day {
  const lastDays = all.map((terms) => {
    const from = laterOf(terms.from, today);
    return isEndless(terms) ? from : (paymentsOf(terms, addDays(from, FARTHEST_DAYS)).at(-1)?.date ?? from);
  });
  const longestInterval = Math.max(...all.map(({ schedule }) => toInterval(schedule)));
  return addDays(lastDays.reduce(laterOf, today), 2 * longestInterval + (all.some(isEndless) ? LEAP_CYCLE_DAYS : 0));
}
