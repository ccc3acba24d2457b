import type { Account } from '../../accounts/account.js';
import { Runtime } from '../../runtime/runtime.js';
import { addDays, formatDay, partsOf, type Day } from '../../values/day.js';
import { ensure } from '../../values/collections.js';
import { formatMoney, type Cents } from '../../values/money.js';
import type { Entry } from './book.js';
import { decisionsFor, type Decisions } from './decisions.js';
import { expectedPayments, legacyPayments, sumOf, type Payment } from './expected-payments.js';
import { modernRequest } from './modern-request.js';
import { rehearse, type Rehearsed } from './rehearsal.js';

/** A subscription may have no end, and a proof must have one. */
export const HORIZON_YEARS = 100;
/** The scratch account is emptied after about this many payments, which bounds its memory. */
const PAYMENTS_AT_ONCE = 25_000;
const MONTHS_FOR_INTERVAL = new Map([
  [30, 1],
  [90, 3],
  [365, 12],
]);

export interface ProofOptions {
  cutover: Day;
  calendarMonths: boolean;
  onProgress?: (text: string) => void;
  signal?: AbortSignal;
  /** Replaced in tests, to show that the proof catches a wrong translation. */
  translate?: typeof modernRequest;
}

/** The payments after the cutover, as the legacy server would take them and as the modern API did. */
interface Side {
  count: number;
  revenue: Cents;
}

export interface Finding {
  entry: Entry;
  /** Its line in `requests.jsonl`. */
  request: string | undefined;
  decisions: Decisions;
  months: number | undefined;
  before: Side;
  after: Side;
  /** How many days its payments move, at most. */
  largestShift: number;
  /** Where the proof failed. */
  difference: string | undefined;
}

export interface Proof {
  findings: Finding[];
  paymentsCompared: number;
  /** By `year * 12 + month - 1`. */
  revenueByMonth: Map<number, { before: Cents; after: Cents }>;
}

interface Case {
  finding: Finding;
  legacy: Payment[];
  expected: Payment[];
}

const sideOf = (payments: Payment[]): Side => ({ count: payments.length, revenue: sumOf(payments) });

function caseFor(
  entry: Entry,
  account: Account,
  horizon: Day,
  { cutover, calendarMonths, translate = modernRequest }: ProofOptions,
): Case {
  const all = legacyPayments(entry, horizon);
  const legacy = all.filter(({ date }) => date > cutover);
  const taken = all.slice(0, all.length - legacy.length);
  const { today, open_ended_days: openEndedDays } = account;
  const decisions = decisionsFor({
    entry,
    today,
    cutover,
    openEndedDays,
    all,
    after: legacy,
    isEndless: entry.end_date > horizon,
  });
  const finding: Finding = {
    entry,
    request: undefined,
    decisions,
    months: undefined,
    before: sideOf(legacy),
    after: sideOf([]),
    largestShift: 0,
    difference: undefined,
  };

  const first = legacy[0]?.date;
  if (first === undefined || entry.amount === 0) return { finding, legacy, expected: [] };
  finding.months = calendarMonths && !entry.modernSchedule ? MONTHS_FOR_INTERVAL.get(entry.interval) : undefined;
  const remainder = {
    first,
    months: finding.months,
    countLeft: entry.countLeft - taken.length,
    moneyLeft: entry.moneyLeft - sumOf(taken),
  };
  finding.request = JSON.stringify(translate(entry, remainder, cutover));
  return { finding, legacy, expected: expectedPayments(entry, legacy, remainder, horizon) };
}

function differenceBetween(expected: Payment[], actual: Rehearsed): string | undefined {
  if (typeof actual === 'string') return `The modern API refused the request: ${actual}`;
  const show = (payment: Payment | undefined) =>
    payment ? `${formatMoney(payment.amount)} on ${formatDay(payment.date)}` : 'nothing';
  for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
    const [wanted, got] = [expected[index], actual[index]];
    if (wanted?.date === got?.date && wanted?.amount === got?.amount) continue;
    return `Payment ${index + 1} after the cutover should be ${show(wanted)}, and was ${show(got)}`;
  }
  return undefined;
}

function addRevenue({ revenueByMonth }: Proof, side: 'before' | 'after', payments: Payment[]): void {
  for (const { date, amount } of payments) {
    const { year, month } = partsOf(date);
    ensure(revenueByMonth, year * 12 + month - 1, () => ({ before: 0, after: 0 }))[side] += amount;
  }
}

function judge(proof: Proof, { finding, legacy, expected }: Case, rehearsed: Rehearsed): void {
  const actual = typeof rehearsed === 'string' ? [] : rehearsed;
  finding.difference = differenceBetween(expected, rehearsed);
  finding.after = sideOf(actual);
  finding.largestShift = actual.reduce(
    (largest, { date }, index) => Math.max(largest, Math.abs(date - (legacy[index]?.date ?? date))),
    0,
  );
  proof.paymentsCompared += Math.max(expected.length, actual.length);
  addRevenue(proof, 'after', actual);
}

/** Translates each subscription, bills the translation in a scratch account, and compares it payment by payment. */
export async function prove(account: Account, entries: Entry[], options: ProofOptions): Promise<Proof> {
  const horizon = addDays(options.cutover, Math.round(HORIZON_YEARS * 365.25));
  const proof: Proof = { findings: [], paymentsCompared: 0, revenueByMonth: new Map() };
  const scratch = await Runtime.open({ database: ':memory:' });
  let waiting: Case[] = [];
  let waitingPayments = 0;

  const rehearseWaiting = async () => {
    options.signal?.throwIfAborted();
    const results = await rehearse(
      scratch,
      waiting.map(({ finding }) => finding.request ?? ''),
      options.cutover,
      horizon,
    );
    waiting.forEach((each, index) => judge(proof, each, results[index] ?? []));
    [waiting, waitingPayments] = [[], 0];
    options.onProgress?.(`Compared ${proof.findings.length} of ${entries.length} subscriptions`);
  };

  try {
    for (const entry of entries) {
      const each = caseFor(entry, account, horizon, options);
      proof.findings.push(each.finding);
      addRevenue(proof, 'before', each.legacy);
      if (each.finding.request === undefined) continue;
      waiting.push(each);
      if ((waitingPayments += each.expected.length + 2) >= PAYMENTS_AT_ONCE) await rehearseWaiting();
    }
    await rehearseWaiting();
    return proof;
  } finally {
    await scratch.close();
  }
}
