// A payment that is a day or two off still pays for its period, so a ledger is read period by period.
import { groupBy } from '../../values/collections.js';
import type { Day } from '../../values/day.js';
import type { Payment } from '../calendar.js';
import type { Entry } from './entries.js';
import type { Ledger } from './ledger.js';

/** How far from a request's only date a payment may lie, and still be that one. */
const LONE_REACH_DAYS = 3;

export type Periods = Map<Day, Entry[]>;

/** The entries by the expected date that each lies nearest to. Beyond the last, an entry's own date stands in. */
export function byPeriod({ expected, entries }: Ledger): Periods {
  let index = 0;
  return groupBy(
    entries.toSorted((a, b) => a.date - b.date),
    ({ date }) => {
      const distanceTo = (payment: Payment | undefined) => Math.abs((payment?.date ?? Infinity) - date);
      while (distanceTo(expected[index + 1]) < distanceTo(expected[index])) index++;
      const [period, neighbour] = [expected[index], expected[index + 1] ?? expected[index - 1]];
      const reach = period && neighbour ? Math.abs(neighbour.date - period.date) / 2 + 1 : LONE_REACH_DAYS;
      return period && distanceTo(period) < reach ? period.date : date;
    },
  );
}

/** The legacy server had been paid for every day before this one when the request was made. */
const firstDayOf = ({ standing, request }: Ledger) => standing?.earlier[0] ?? request.terms.from;

export function doubledIn(ledger: Ledger, periods: Periods): { date: Day; billers: string[] }[] {
  return [...periods].flatMap(([date, entries]) => {
    const kept = entries.filter(({ isKept }) => isKept);
    const billers = [...new Set(kept.map(({ biller }) => biller))];
    if (date < firstDayOf(ledger) && kept.some(({ side }) => side === 'modern')) billers.unshift('the legacy server');
    return billers.length > 1 ? { date, billers } : [];
  });
}

/** A period counts as billed if its payment was tried: a decline or a refund is no fault of the cutover. */
export function billedIn(ledger: Ledger, periods: Periods): Entry[] {
  return [...periods].flatMap(([date, entries]) => {
    const kept = entries.filter(({ isKept }) => isKept);
    return kept.length > 0 || date < firstDayOf(ledger) ? kept : entries.slice(0, 1);
  });
}
