// Each cause says what the port would bill if that were its only mistake. Accepting one therefore excuses exactly
// the payments that it accounts for, and whatever else differs still shows.
import { dateAfter, dateOnOrAfter, type Schedule } from '../../billing/schedule.js';
import { toInterval } from '../../bridge/to-legacy.js';
import { addMonths, formatDay, type Day } from '../../values/day.js';
import { formatMoney, type Cents } from '../../values/money.js';
import type { CauseName } from './cause-names.js';
import type { Billed, Payer } from './payers.js';
import type { Ending, Series } from './series.js';

/** The first day on which a payer's calendars part. */
export interface Scene {
  payer: Payer;
  /** The old calendar, as the causes that were accepted so far have changed it. */
  expected: Billed[];
  date: Day;
  /** That day's payments that the port lacks, and that only the port has. */
  lost: Billed[];
  added: Billed[];
  horizon: Day;
}

export interface Explanation {
  why: string;
  /** The expected calendar, if the cause is accepted. */
  accept(): Billed[];
}

type Cause = (scene: Scene) => Iterable<Explanation>;

const paymentsOf = (payments: Billed[], series: Series) => payments.filter((payment) => payment.series === series);

const isRecorded = ({ status }: Billed) => status === 'recorded';

const billsOncePerInterval = ({ days }: Schedule) => new Set(days).size <= 1;

function isMonthsFor(days: number, schedule: Schedule): boolean {
  const { interval_unit, interval_delay: months } = schedule;
  return interval_unit === 'MONTH' && billsOncePerInterval(schedule) && days >= 28 * months && days <= 31 * months;
}

const differOnlyInAmount = (a: Billed, b: Billed) => a.status === b.status && a.currency === b.currency;

const isDollarsOf = (cents: Cents, sent: number) => Math.abs(cents / 100 - sent) < 1;

const isInDollars = (old: Billed, ported: Billed | undefined): ported is Billed =>
  ported !== undefined && differOnlyInAmount(old, ported) && isDollarsOf(old.amount, ported.amount);

function* dollarsForCents({ payer, expected, lost, added }: Scene): Iterable<Explanation> {
  for (const old of lost) {
    const sent = added.find((payment) => isInDollars(old, payment));
    if (!sent) continue;
    const later = sent.series ? paymentsOf(payer.ported.payments, sent.series) : [sent];
    const byDate = new Map(later.map((payment) => [payment.date, payment]));
    const repriced = (payment: Billed) => {
      const twin = payment === old ? sent : old.series && payment.series === old.series && byDate.get(payment.date);
      return twin && isInDollars(payment, twin) ? { ...payment, amount: twin.amount } : payment;
    };
    yield {
      why: `The port sent ${Math.abs(sent.amount)} for ${Math.abs(old.amount)}: /v1 takes cents.`,
      accept: () => expected.map(repriced),
    };
  }
}

function* firstPrice({ payer, expected, date, lost, added }: Scene): Iterable<Explanation> {
  for (const series of payer.old.series.filter(({ firstPriceOn }) => firstPriceOn === date)) {
    const payments = paymentsOf(expected, series);
    const first = payments.find((payment) => payment.date === date);
    const usual = payments.find((payment) => payment.date > date)?.amount ?? series.amount;
    const instead = added.find((payment) => payment.amount === usual && (!first || differOnlyInAmount(first, payment)));
    const isLost = first ? first.amount !== usual && lost.includes(first) : instead !== undefined;
    if (!isLost || (!instead && added.length > 0)) continue;
    yield {
      why: `The port lost the first price, ${formatMoney(first?.amount ?? 0)}. Only later payments are ${formatMoney(usual)}.`,
      accept: () => [...expected.filter((payment) => payment !== first), ...(instead ? [{ ...instead, series }] : [])],
    };
  }
}

/** The old series' payments on the port's dates. Near its end, the drift may cost or gain one. */
function inMonths(
  { payer, expected, horizon }: Scene,
  old: Series,
  port: Series,
  anchor: Day,
  run: Billed[],
): Billed[] {
  const billed = new Map(paymentsOf(payer.ported.payments, port).map((payment) => [payment.date, payment]));
  const [end, interval] = [old.ending?.date ?? Infinity, toInterval(old.schedule)];
  let date = anchor;
  const moved = run.map((payment) => ({ ...payment, date: (date = dateAfter(port.schedule, date)) }));
  const kept = moved.filter(({ date }) => date <= horizon && (date < end || billed.has(date)));

  const last = run.at(-1) as Billed;
  for (let due = last.date + interval; due > horizon && due < end && !last.status; due += interval) {
    if ((date = dateAfter(port.schedule, date)) > horizon) break;
    kept.push({ ...last, date, amount: old.amount });
  }
  const replaced = new Set(run);
  return [...expected.filter((payment) => !replaced.has(payment)), ...kept];
}

function* monthForDays(scene: Scene): Iterable<Explanation> {
  const { payer, expected, date, lost, added, horizon } = scene;
  for (const old of payer.old.series.filter(({ schedule }) => schedule.interval_unit === 'DAY')) {
    const payments = paymentsOf(expected, old);
    const anchor = payments.findLast((payment) => payment.date < date)?.date ?? old.schedule.start;
    const ahead = payments.filter((payment) => payment.date > anchor);
    const due = ahead[0]?.date ?? dateAfter(old.schedule, anchor);
    if (ahead.length === 0 && (due <= horizon || due >= (old.ending?.date ?? Infinity))) continue;
    const interval = due - anchor;
    const run = ahead.filter((payment, index) => payment.date === due + index * interval);

    for (const port of payer.ported.series.filter(({ schedule }) => isMonthsFor(interval, schedule))) {
      const next = dateAfter(port.schedule, anchor);
      const isFromAnchor =
        dateOnOrAfter(port.schedule, anchor) === anchor || next === addMonths(anchor, port.schedule.interval_delay);
      const isInvolved = lost.some(({ series }) => series === old) || added.some(({ series }) => series === port);
      if (!isFromAnchor || !isInvolved || next === due || Math.min(next, due) !== date) continue;
      const months = port.schedule.interval_delay;
      yield {
        why: `The port bills every ${months === 1 ? 'month' : `${months} months`}, and the old code every ${interval} days.`,
        accept: () =>
          inMonths(scene, old, port, anchor, run.length > 0 ? run : [{ date: due, amount: old.amount, series: old }]),
      };
    }
  }
}

/** Whether the port's payment is the one that would follow the old series' last. */
function continues(old: Series, last: Billed | undefined, { date, amount }: Billed, { schedule }: Series): boolean {
  const interval = toInterval(old.schedule);
  const keepsRhythm = toInterval(schedule) === interval && billsOncePerInterval(schedule);
  if (!keepsRhythm && !isMonthsFor(interval, schedule)) return false;
  const isNext = dateOnOrAfter(old.schedule, date) === date || (last && dateAfter(schedule, last.date) === date);
  // The last payment is in dollars once that cause has been accepted.
  const keepsPrice = amount === old.amount || (amount === last?.amount && isDollarsOf(old.amount, amount));
  return !!isNext && (last?.date ?? -Infinity) < date && keepsPrice;
}

/** A cause for a port that goes on where the legacy server stops. It accounts for the payments before `until`. */
const goesOn = (explain: (ending: Ending, date: Day, port: Series) => { why: string; until: number } | false): Cause =>
  function* ({ payer, expected, date, added }) {
    for (const payment of added) {
      const { series: port, amount } = payment;
      for (const old of payer.old.series) {
        if (!port || !old.ending || !continues(old, paymentsOf(expected, old).at(-1), payment, port)) continue;
        const found = explain(old.ending, date, port);
        if (!found) continue;
        // A decline takes no money, so it may come at any time.
        const isExcused = (each: Billed) =>
          each.date >= date && each.amount === amount && (each.date < found.until || each.status === 'declined');
        const excused = paymentsOf(payer.ported.payments, port).filter(isExcused);
        if (!excused.includes(payment)) continue;
        yield { why: found.why, accept: () => [...expected, ...excused.map((each) => ({ ...each, series: old }))] };
      }
    }
  };

/** They are tried in the order of `CAUSE_NAMES`. */
export const CAUSES: Record<CauseName, Cause> = {
  *paid_elsewhere({ payer, expected, lost }) {
    if (!lost.some(isRecorded)) return;
    yield {
      why: 'The old account only recorded this payment, and /v1 cannot record one that was made elsewhere.',
      accept: () => [
        ...expected.filter((payment) => !isRecorded(payment)),
        ...payer.ported.payments.filter(isRecorded),
      ],
    };
  },
  *missing({ payer }) {
    if (!payer.ported.isKnown) yield { why: 'The port has no such payer.', accept: () => [] };
  },
  *extra({ payer }) {
    if (!payer.old.isKnown) yield { why: 'Only the port has this payer.', accept: () => payer.ported.payments };
  },
  dollars_for_cents: dollarsForCents,
  first_price: firstPrice,
  month_for_days: monthForDays,
  declines_go_on: goesOn(
    ({ wasDeclined, date }) =>
      wasDeclined && {
        why: 'A decline ended the legacy subscription, and the port keeps trying the card.',
        until: date,
      },
  ),
  end_a_day_late: goesOn(
    (ending, date, { schedule }) =>
      ending.date === date &&
      schedule.end === date && {
        why: 'The port took end_date, the first day without a payment, for schedule.end, the last day with one.',
        until: date + 1,
      },
  ),
  card_end: goesOn(
    ({ reason, date: end, termEnd }, date) =>
      reason === 'card_end' &&
      date >= end && {
        why: `The legacy server stops on ${formatDay(end)}, because the card expires, and the port goes on.`,
        until: termEnd,
      },
  ),
  default_end: goesOn(
    ({ reason, termEnd, isOpenEnded }, date) =>
      reason !== undefined &&
      isOpenEnded &&
      date >= termEnd && {
        why: `The legacy server gives a subscription with no end one of its own, ${formatDay(termEnd)}, and the port goes on.`,
        until: Infinity,
      },
  ),
};
