import { ensure } from '../../values/collections.js';

const MAX_NAMED = 10;

/** What may be wrong with some subscriptions, such that the copy would bill otherwise than its source. */
const DOUBTS = {
  left_out: 'Subscriptions could not be read, and were left out',
  status: 'Subscriptions have an unknown status',
  dates: 'Active subscriptions have no readable next_charge_date or end_date',
  gateway: 'Active subscriptions are on a gateway whose type or currency the source did not show',
  vanished: "Active subscriptions left the source's lists while it was read",
};
export type DoubtKind = keyof typeof DOUBTS;

export interface Oddity {
  record: string;
  id: string;
  problem: string;
}

/**
 * What an import has to say. An oddity is for the merchant to check; a doubt keeps the copy from being proven. Each
 * is kept once, since a transaction may run twice and a record may be read twice.
 */
export class Findings {
  readonly #oddities = new Map<string, Oddity>();
  readonly #doubts = new Set<string>();
  readonly #doubted = new Map<DoubtKind, Set<string>>();

  odd(oddity: Oddity): void {
    this.#oddities.set(Object.values(oddity).join(' '), oddity);
  }

  doubt(sentence: string): void {
    this.#doubts.add(sentence);
  }

  doubtSubscription(kind: DoubtKind, id: string): void {
    ensure(this.#doubted, kind, () => new Set()).add(id);
  }

  get oddities(): Oddity[] {
    return [...this.#oddities.values()];
  }

  get doubts(): string[] {
    const aboutSubscriptions = [...this.#doubted].map(([kind, ids]) => {
      const more = ids.size > MAX_NAMED ? ` and ${ids.size - MAX_NAMED} more` : '';
      return `${DOUBTS[kind]}: ${[...ids].slice(0, MAX_NAMED).join(', ')}${more}.`;
    });
    return [...aboutSubscriptions, ...this.#doubts];
  }
}
