import { Runtime } from '../../runtime/runtime.js';
import { addDays, formatDay, type Day } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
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
  today: Day;
  cutover: Day;
  openEndedDays: number;
  calendarMonths: boolean;
  /** Replaced in tests, to show that the proof catches a wrong translation. */
  translate?: typeof modernRequest;
}

export interface Finding {
  entry: Entry;
  /** Its line in `requests.jsonl`. */
  request: string | undefined;
  decisions: Decisions;
  months: number | undefined;
  /** The payments after the cutover, as the legacy server would take them and as the modern API did. */
  before: Payment[];
  after: Payment[];
  paymentsCompared: number;
  /** How many days its payments move, at most. */
  largestShift: number;
  /** Where the proof failed. */
  difference: string | undefined;
}

type Case = Pick<Finding, 'entry' | 'request' | 'decisions' | 'months' | 'before'> & { expected: Payment[] };

function caseFor(entry: Entry, horizon: Day, options: ProofOptions): Case {
  const { today, cutover, openEndedDays, calendarMonths, translate = modernRequest } = options;
  const remaining = legacyPayments(entry, horizon);
  const decisions = decisionsFor({
    entry,
    today,
    cutover,
    openEndedDays,
    remaining,
    isEndless: entry.end_date > horizon,
  });
  const before = remaining.filter(({ date }) => date > cutover);
  const first = before[0]?.date;
  if (first === undefined || entry.amount === 0)
    return { entry, decisions, before, request: undefined, months: undefined, expected: [] };

  const taken = remaining.slice(0, remaining.length - before.length);
  const months = calendarMonths && !entry.modernSchedule ? MONTHS_FOR_INTERVAL.get(entry.interval) : undefined;
  const remainder = {
    first,
    months,
    countLeft: entry.countLeft - taken.length,
    moneyLeft: entry.moneyLeft - sumOf(taken),
  };
  const expected = expectedPayments(entry, before, remainder, horizon);
  // A short February can fit one more month before the end. Nobody is to pay more often than they would have.
  if (expected.length > before.length) remainder.countLeft = expected.length = before.length;
  return { entry, decisions, before, months, expected, request: JSON.stringify(translate(entry, remainder, cutover)) };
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

function judge({ expected, ...subject }: Case, rehearsed: Rehearsed): Finding {
  const after = typeof rehearsed === 'string' ? [] : rehearsed;
  const shifts = after.map(({ date }, index) => Math.abs(date - (subject.before[index]?.date ?? date)));
  return {
    after,
    paymentsCompared: Math.max(expected.length, after.length),
    largestShift: shifts.reduce((largest, shift) => Math.max(largest, shift), 0),
    difference: differenceBetween(expected, rehearsed),
    ...subject,
  };
}

function* batchesOf(entries: Entry[], toCase: (entry: Entry) => Case): Generator<Case[]> {
  let [batch, payments]: [Case[], number] = [[], 0];
  for (const entry of entries) {
    const each = toCase(entry);
    batch.push(each);
    // Making a recurring charge costs about as much as two payments.
    if ((payments += each.before.length + 2) < PAYMENTS_AT_ONCE) continue;
    yield batch;
    [batch, payments] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Translates each subscription, bills the translation in a scratch account, and compares it payment by payment. */
export async function* prove(entries: Entry[], options: ProofOptions): AsyncGenerator<Finding[]> {
  const horizon = addDays(options.cutover, Math.round(HORIZON_YEARS * 365.25));
  const scratch = await Runtime.open({ database: ':memory:' });
  try {
    for (const batch of batchesOf(entries, (entry) => caseFor(entry, horizon, options))) {
      const requests = batch.flatMap(({ request }) => request ?? []);
      const results = await rehearse(scratch, requests, options.cutover, horizon);
      yield batch.map((each) => judge(each, (each.request && results.shift()) || []));
    }
  } finally {
    await scratch.close();
  }
}
