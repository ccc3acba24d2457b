import { lastFourOf, type PaymentMethod } from '../billing/payment-method.js';
import {
  countUnderCap,
  hasReachedCap,
  nextAmount,
  roomUnderCap,
  type Prospects,
} from '../billing/pending-occurrence.js';
import { countDatesFrom, type Schedule } from '../billing/schedule.js';
import type { RecurringCharge } from '../billing/tables.js';
import { LAST_DAY, addDays, earlierOf, type Day } from '../values/day.js';

const DAYS_PER_UNIT = { DAY: 1, WEEK: 7, MONTH: 30 };

/** The legacy API has only days, so a month shows as 30. The dates that it shows are the true ones. */
export const toInterval = ({ interval_unit, interval_delay }: Schedule): number =>
  DAYS_PER_UNIT[interval_unit] * interval_delay;

/** A legacy subscription always has an end, so an endless schedule gets the calendar's last day. */
export const toEndDate = ({ end }: Schedule): Day => (end === null ? LAST_DAY : earlierOf(addDays(end, 1), LAST_DAY));

/** The next payment, or the end when no payment is left. One that was declined is still the next. */
export function toNextChargeDate(recurringCharge: RecurringCharge, endDate: Day): Day {
  const { next_date, unpaid_date } = recurringCharge;
  return hasReachedCap(recurringCharge) && next_date !== unpaid_date ? endDate : earlierOf(next_date, endDate);
}

export function paymentsLeft(prospects: Prospects): number {
  const next = nextAmount(prospects);
  if (next === undefined) return 0;
  const { schedule, next_date, amount } = prospects;
  const roomAfterNext = roomUnderCap(prospects) - next;
  const byAmount = roomAfterNext === 0 ? 1 : 1 + Math.ceil(roomAfterNext / amount);
  const byCount = countUnderCap(prospects) ?? Infinity;
  return Math.min(countDatesFrom(schedule, next_date), byCount, byAmount);
}

/** The legacy API says `0` for no card. */
export const toCardLastFour = (method: PaymentMethod | null): string => (method ? lastFourOf(method) : '0');
