import { groupBy } from '../../values/collections.js';
import { formatDay, type Day } from '../../values/day.js';
import { firstDivergence, showDivergence, type Payment } from '../calendar.js';
import type { Entry, Ledger } from './ledger.js';
import type { SubscriptionResult, VerifyOutcome } from './types.js';

type Verdict = Omit<SubscriptionResult<VerifyOutcome>, 'recurring_id'>;

/** The entries by the expected date that each lies nearest to. Beyond the last, an entry's own date stands in. */
function byPeriod({ expected, entries }: Ledger): Map<Day, Entry[]> {
  let index = 0;
  return groupBy(
    entries.toSorted((a, b) => a.date - b.date),
    ({ date }) => {
      const distanceTo = (payment: Payment | undefined) => Math.abs((payment?.date ?? Infinity) - date);
      while (distanceTo(expected[index + 1]) < distanceTo(expected[index])) index++;
      const [period, neighbour] = [expected[index], expected[index + 1] ?? expected[index - 1]];
      const reach = period && neighbour ? Math.abs(neighbour.date - period.date) / 2 + 1 : 3;
      return period && distanceTo(period) < reach ? period.date : date;
    },
  );
}

function billedTwice(ledger: Ledger, periods: Map<Day, Entry[]>): string | undefined {
  const active = [
    ...ledger.activeLegacy.map(({ id }) => `subscription ${id}`),
    ...ledger.recurringCharges.flatMap(({ id, status }) => (status === 'ACTIVE' ? `recurring charge ${id}` : [])),
  ];
  const doubled = [...periods].flatMap(([date, entries]) => {
    const billers = new Set(entries.flatMap(({ biller, isKept }) => (isKept ? biller : [])));
    // The request begins where the legacy payments end, so a modern one from before it is a second.
    const isEarly = date < ledger.firstDay && [...billers].some((biller) => biller.startsWith('recurring'));
    return billers.size > 1 || isEarly
      ? [{ date, billers: isEarly ? ['the legacy server', ...billers] : [...billers] }]
      : [];
  });
  const [first] = doubled;
  const findings = [
    active.length > 1 && `Active at once: ${active.join(' and ')}.`,
    first && `The period of ${formatDay(first.date)} is billed by ${first.billers.join(' and by ')}.`,
    active.length <= 1 && doubled.length > 1 && `So are ${doubled.length - 1} more.`,
  ];
  return findings.filter(Boolean).join(' ') || undefined;
}

/** A period counts as billed if its payment was tried: a decline or a refund is no fault of the cutover. */
function billedIn({ firstDay }: Ledger, periods: Map<Day, Entry[]>): Entry[] {
  return [...periods].flatMap(([date, entries]) => {
    const kept = entries.filter(({ isKept }) => isKept);
    return kept.length > 0 || date < firstDay ? kept : entries.slice(0, 1);
  });
}

function judge(ledger: Ledger, today: Day): Pick<Verdict, 'outcome' | 'detail'> {
  const { activeLegacy, recurringCharges, cancelledOn = Infinity, fault } = ledger;
  const periods = byPeriod(ledger);
  const twice = billedTwice(ledger, periods);
  if (twice) return { outcome: 'billed_twice', detail: twice };

  const overdue = activeLegacy.find(({ next, end }) => next < today && next < end);
  if (overdue)
    return {
      outcome: 'not_billed',
      detail: `The legacy server has not taken the payment of ${formatDay(overdue.next)}.`,
    };

  const billed = billedIn(ledger, periods);
  const expected = ledger.expected.filter(({ date }) => date < cancelledOn || periods.has(date));
  const isActive = activeLegacy.length > 0 || recurringCharges.some(({ status }) => status === 'ACTIVE');
  const divergence = firstDivergence<Payment>(expected, billed);
  if (divergence) {
    const { date } = divergence;
    const resumed = billed.find((entry) => entry.date > date);
    const isSkipped =
      !periods.has(date) && divergence.actual.length === 0 && expected.some((each) => each.date === resumed?.date);
    if (isSkipped) return { outcome: 'not_billed', detail: `Nobody bills the period of ${formatDay(date)}.` };
    if (
      !isActive &&
      !resumed &&
      divergence.actual.length === 0 &&
      (recurringCharges.length === 0 || cancelledOn < Infinity)
    )
      return { outcome: 'not_billed', detail: `Neither server bills it from ${formatDay(date)} on.` };
    return { outcome: 'differs', detail: [`${showDivergence(divergence)}.`, fault].filter(Boolean).join(' ') };
  }
  if (fault) return { outcome: 'differs', detail: fault };

  const declined = billed.filter(({ isDeclined }) => isDeclined).map(({ date }) => formatDay(date));
  const detail = declined.length > 0 ? `Declined, and not paid since: ${declined.join(', ')}.` : ledger.doubt;
  return { outcome: !isActive ? 'ended' : activeLegacy.length > 0 ? 'not_moved' : 'moved', detail };
}

export function verdictOn(ledger: Ledger, today: Day): Verdict {
  const verdict = judge(ledger, today);
  const { recurringCharges } = ledger;
  const recurring_charge_id = (recurringCharges.find(({ status }) => status === 'ACTIVE') ?? recurringCharges.at(-1))
    ?.id;
  return { ...verdict, recurring_charge_id, ...(verdict.outcome === 'billed_twice' && { urgent: true }) };
}
