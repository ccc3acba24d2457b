import type { Day } from '../../values/day.js';
import { firstDivergence, inOrder, isSamePayment, type Divergence } from '../calendar.js';
import { CAUSE_NAMES, type CauseName } from './cause-names.js';
import { CAUSES, type Explanation, type Scene } from './causes.js';
import type { Billed, Payer } from './payers.js';

export interface Verdict {
  /** The ignored causes that it took to get this far. */
  accepted: Set<CauseName>;
  /** The first difference that none of them accounts for. */
  difference?: Divergence & { cause?: CauseName; why?: string };
}

/** Of several equal payments, any could be the one that the other side lacks, so all are suspects. */
function surplus(payments: Billed[], others: Billed[]): Billed[] {
  const countIn = (list: Billed[], payment: Billed) => list.filter((each) => isSamePayment(each, payment)).length;
  return payments.filter((payment) => countIn(payments, payment) > countIn(others, payment));
}

function explain(scene: Scene): (Explanation & { cause: CauseName }) | undefined {
  for (const cause of CAUSE_NAMES) for (const explanation of CAUSES[cause](scene)) return { cause, ...explanation };
  return undefined;
}

export function judge(payer: Payer, ignore: readonly CauseName[], horizon: Day): Verdict {
  const accepted = new Set<CauseName>();
  let expected = payer.old.payments;
  // Causes that undo each other would go round for ever. No honest case needs this many turns.
  let turnsLeft = CAUSE_NAMES.length * (expected.length + payer.ported.payments.length);
  for (;;) {
    const divergence = firstDivergence(expected, payer.ported.payments);
    if (!divergence) return { accepted };
    const lost = surplus(divergence.expected, divergence.actual);
    const added = surplus(divergence.actual, divergence.expected);
    const found = explain({ payer, expected, date: divergence.date, lost, added, horizon });
    if (!found || !ignore.includes(found.cause))
      return { accepted, difference: { ...divergence, cause: found?.cause, why: found?.why } };
    if (turnsLeft-- === 0) return { accepted, difference: divergence };
    accepted.add(found.cause);
    expected = inOrder(found.accept());
  }
}
