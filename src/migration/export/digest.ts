import { ensure } from '../../values/collections.js';
import { formatDay, partsOf, type Day } from '../../values/day.js';
import { formatMoney, type Cents } from '../../values/money.js';
import { sumOf } from '../calendar.js';
import type { Book, Entry } from './book.js';
import { DECISION_KINDS, type DecisionKind } from './decisions.js';
import type { Provenance } from './doubts.js';
import { GROUP_NAMES, type Group } from './groups.js';
import type { Finding } from './proof.js';

/** The most rows that a table of the report shows. */
const MAX_ROWS = 1000;

/** The first rows of a list, and how long the whole is. */
export interface Excerpt<Row> {
  rows: Row[];
  count: number;
}

export interface Remark {
  entry: Entry;
  text: string;
}

/** What the migration does to some subscriptions. */
export class Effect {
  subscriptions = 0;
  largestShift = 0;
  readonly payments = { before: 0, after: 0 };
  readonly revenue = { before: 0, after: 0 };

  add(finding: Finding): void {
    this.subscriptions++;
    this.largestShift = Math.max(this.largestShift, finding.largestShift);
    for (const side of ['before', 'after'] as const) {
      this.payments[side] += finding[side].length;
      this.revenue[side] += sumOf(finding[side]);
    }
  }
}

function remark(excerpt: Excerpt<Remark>, entry: Entry, text: string | undefined): void {
  if (text !== undefined && excerpt.count++ < MAX_ROWS) excerpt.rows.push({ entry, text });
}

/** What the report needs of the findings. It is gathered as they come, since a large book's do not fit in memory. */
export class Digest {
  readonly oddities: Excerpt<Book['oddities'][number]>;
  readonly total = new Effect();
  readonly differences: Excerpt<Remark> = { rows: [], count: 0 };
  readonly decisions = Object.fromEntries(
    DECISION_KINDS.map((kind): [string, Excerpt<Remark>] => [kind, { rows: [], count: 0 }]),
  ) as Record<DecisionKind, Excerpt<Remark>>;
  /** By `year * 12 + month - 1`. */
  readonly revenueByMonth = new Map<number, { before: Cents; after: Cents }>();
  /** The subscriptions that were turned into calendar months. */
  readonly converted = new Effect();
  readonly #convertedByCustomer = new Map<number, { entry: Entry; effect: Effect } | null>();
  readonly billedOn: Excerpt<Remark> = { rows: [], count: 0 };
  readonly #groups = Object.fromEntries(GROUP_NAMES.map((group) => [group, 0])) as Record<Group, number>;
  #paymentsCompared = 0;

  constructor(
    private readonly cutover: Day,
    oddities: Book['oddities'],
    readonly provenance: Provenance,
  ) {
    this.#groups.left_out = provenance.leftOut;
    this.oddities = { rows: oddities.slice(0, MAX_ROWS), count: oddities.length };
  }

  add(finding: Finding): void {
    const { entry } = finding;
    this.#groups[finding.group]++;
    if (finding.billsOn) remark(this.billedOn, entry, `would have ended on ${formatDay(entry.end_date)}`);
    this.#paymentsCompared += finding.paymentsCompared;
    remark(this.differences, entry, finding.difference);
    for (const kind of DECISION_KINDS) remark(this.decisions[kind], entry, finding.decisions[kind]);
    // These bill on where they are, perhaps in another currency, so they are no part of the revenue that moves.
    if (finding.group === 'self_billing' || finding.group === 'currency') return;
    this.total.add(finding);
    for (const side of ['before', 'after'] as const) {
      for (const { date, amount } of finding[side]) {
        const { year, month } = partsOf(date);
        ensure(this.revenueByMonth, year * 12 + month - 1, () => ({ before: 0, after: 0 }))[side] += amount;
      }
    }
    if (!finding.months) return;
    this.converted.add(finding);
    const customers = this.#convertedByCustomer;
    ensure(customers, entry.customer_id, () =>
      customers.size < MAX_ROWS ? { entry, effect: new Effect() } : null,
    )?.effect.add(finding);
  }

  get convertedCustomers(): Excerpt<{ entry: Entry; effect: Effect }> {
    return {
      rows: [...this.#convertedByCustomer.values()].filter((row) => row !== null),
      count: this.#convertedByCustomer.size,
    };
  }

  get summary() {
    const decisions = DECISION_KINDS.map((kind) => [kind, this.decisions[kind].count]);
    const { doubts } = this.provenance;
    return {
      proven: this.differences.count === 0 && doubts.length === 0,
      doubts,
      cutover: formatDay(this.cutover),
      subscriptions: Object.values(this.#groups).reduce((sum, count) => sum + count),
      groups: this.#groups,
      requests: this.#groups.request,
      billed_on: this.billedOn.count,
      payments_compared: this.#paymentsCompared,
      differences: this.differences.count,
      decisions: Object.fromEntries(decisions) as Record<DecisionKind, number>,
      other_oddities: this.oddities.count,
      revenue_before: formatMoney(this.total.revenue.before),
      revenue_after: formatMoney(this.total.revenue.after),
      largest_shift_days: this.total.largestShift,
    };
  }
}
