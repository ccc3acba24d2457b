// One side of the proof. It works from the legacy fields by plain arithmetic, and uses nothing of the translation.
import moment from 'moment';
import { datesFrom } from '../../billing/schedule.js';
import { DAY_MS, type Day } from '../../values/day.js';
import type { Cents } from '../../values/money.js';
import type { Payment } from '../calendar.js';
import type { Entry } from './book.js';

function* everyInterval({ next_charge_date, interval }: Entry): Generator<Day> {
  for (let date: number = next_charge_date; ; date += interval) yield date as Day;
}

function* everyMonths(first: Day, months: number): Generator<Day> {
  for (let count = 0; ; count++)
    yield (moment
      .utc(first * DAY_MS)
      .add(count * months, 'months')
      .valueOf() / DAY_MS) as Day;
}

type Prices = Pick<Entry, 'amount' | 'firstAmount' | 'end_date' | 'countLeft' | 'moneyLeft'>;

function paymentsOn(dates: Iterable<Day>, prices: Prices, horizon: Day): Payment[] {
  const payments: Payment[] = [];
  let { moneyLeft } = prices;
  for (const date of dates) {
    if (date >= prices.end_date || date > horizon || payments.length >= prices.countLeft || moneyLeft <= 0) break;
    const amount = Math.min((payments.length === 0 ? prices.firstAmount : null) ?? prices.amount, moneyLeft);
    payments.push({ date, amount });
    moneyLeft -= amount;
  }
  return payments;
}

/** Every payment that the legacy server has yet to take, overdue ones too, by due date. */
export const legacyPayments = (entry: Entry, horizon: Day): Payment[] =>
  paymentsOn(
    entry.modernSchedule ? datesFrom(entry.modernSchedule, entry.next_charge_date) : everyInterval(entry),
    entry,
    horizon,
  );

/** What is left for the modern API once the legacy server has taken its payments. */
export interface Remainder {
  first: Day;
  countLeft: number;
  moneyLeft: Cents;
  /** Set when the interval is to become this many calendar months. */
  months: number | undefined;
  /** The legacy `end_date`, when the request is to bill on past it. */
  liftedEnd: Day | undefined;
  /** How many of its payments the legacy server would take, when a cap would stop it before that end. */
  liftedCap: number | undefined;
}

/**
 * What the modern API must charge: the legacy payments, but for the two changes that the report lists. A first
 * price cannot be requested, and calendar months were asked for.
 */
export function expectedPayments(
  entry: Entry,
  legacy: Payment[],
  { first, months, ...caps }: Remainder,
  horizon: Day,
): Payment[] {
  const dates = months ? everyMonths(first, months) : legacy.map(({ date }) => date);
  return paymentsOn(dates, { ...entry, ...caps, firstAmount: null }, horizon);
}
