import { Runtime } from '../../runtime/runtime.js';
import { groupBy } from '../../values/collections.js';
import { firstDivergence, showDivergence, type Payment } from '../calendar.js';
import type { Entry } from './book.js';
import { caseFor, type Case, type CaseOptions } from './case.js';
import { rehearse, type Rehearsed } from './rehearsal.js';

/** The scratch account is emptied after about this many payments, which bounds its memory. */
const PAYMENTS_AT_ONCE = 25_000;

export interface Finding extends Omit<Case, 'expected' | 'horizon'> {
  /** The payments that the modern API took. */
  after: Payment[];
  paymentsCompared: number;
  /** How many days its payments move, at most. */
  largestShift: number;
  /** Where the proof failed. Such a finding has no request, so that it cannot be sent. */
  difference: string | undefined;
}

function differenceBetween(expected: Payment[], actual: Rehearsed): string | undefined {
  if (typeof actual === 'string') return `The modern API refused the request: ${actual}`;
  const divergence = firstDivergence(expected, actual);
  return divergence && showDivergence(divergence);
}

function judge({ expected, horizon, ...subject }: Case, rehearsed: Rehearsed = []): Finding {
  const after = typeof rehearsed === 'string' ? [] : rehearsed;
  const shifts = after.map(({ date }, index) => Math.abs(date - (subject.before[index]?.date ?? date)));
  const difference = differenceBetween(expected, rehearsed);
  return {
    after,
    paymentsCompared: Math.max(expected.length, after.length),
    largestShift: shifts.reduce((largest, shift) => Math.max(largest, shift), 0),
    difference,
    ...subject,
    ...(difference && { group: 'failed', request: undefined }),
  };
}

function* batchesOf(entries: Entry[], options: CaseOptions): Generator<Case[]> {
  let [batch, payments]: [Case[], number] = [[], 0];
  for (const entry of entries) {
    const each = caseFor(entry, options);
    batch.push(each);
    // Making a recurring charge costs about as much as two payments.
    if ((payments += Math.max(each.before.length, each.expected.length) + 2) < PAYMENTS_AT_ONCE) continue;
    yield batch;
    [batch, payments] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** Translates each subscription, bills the translation in a scratch account, and compares it payment by payment. */
export async function* prove(entries: Entry[], options: CaseOptions): AsyncGenerator<Finding[]> {
  const scratch = await Runtime.open({ database: ':memory:' });
  try {
    for (const batch of batchesOf(entries, options)) {
      const results = new Map<Case, Rehearsed | undefined>();
      const requested = batch.filter(({ request }) => request);
      for (const [horizon, cases] of groupBy(requested, (each) => each.horizon)) {
        const lines = cases.flatMap(({ request }) => request ?? []);
        const rehearsed = await rehearse(scratch, lines, horizon);
        cases.forEach((each, index) => results.set(each, rehearsed[index]));
      }
      yield batch.map((each) => judge(each, results.get(each)));
    }
  } finally {
    await scratch.close();
  }
}
