import { stringify } from 'csv-stringify/sync';
import { chunksOf } from '../../values/collections.js';
import { formatDay } from '../../values/day.js';
import { formatMoney } from '../../values/money.js';
import { DECISION_KINDS } from './decisions.js';
import type { Finding } from './proof.js';
import { formatChange } from './summary.js';

/** A signed figure, which may begin with a minus without being taken for a formula. */
interface Figure {
  figure: string;
}

const COLUMNS: Record<string, (finding: Finding) => string | number | Figure> = {
  recurring_id: ({ entry }) => entry.id,
  customer_id: ({ entry }) => entry.customer_id,
  customer: ({ entry }) => entry.customer,
  amount: ({ entry }) => formatMoney(entry.amount),
  interval_days: ({ entry }) => entry.interval,
  next_charge_date: ({ entry }) => formatDay(entry.next_charge_date),
  end_date: ({ entry }) => formatDay(entry.end_date),
  proof: ({ request, difference }) => difference ?? (request ? 'equal' : 'no request'),
  decisions: ({ decisions }) => Object.keys(decisions).join(' '),
  details: ({ decisions }) =>
    DECISION_KINDS.flatMap((kind) => (decisions[kind] ? `${kind}: ${decisions[kind]}` : [])).join(' | '),
  interval_months: ({ months }) => months ?? '',
  payments_before: ({ before }) => before.count,
  payments_after: ({ after }) => after.count,
  revenue_before: ({ before }) => formatMoney(before.revenue),
  revenue_after: ({ after }) => formatMoney(after.revenue),
  revenue_change: ({ before, after }) => ({ figure: formatChange(after.revenue - before.revenue) }),
  largest_shift_days: ({ largestShift }) => largestShift,
};

const OPTIONS = {
  escape_formulas: true,
  // Where the semicolon is the list separator, a spreadsheet would start a new cell after one.
  quoted_match: /[;\t]/,
  record_delimiter: 'windows',
  quote_record_delimiter: true,
  cast: { object: (value: object) => ({ value: (value as Figure).figure, escape_formulas: false }) },
} as const;

/** One row for each active subscription. The BOM tells Excel that it is UTF-8. */
export function* reportCsv(findings: Finding[]): Generator<string> {
  yield stringify([Object.keys(COLUMNS)], { ...OPTIONS, bom: true });
  for (const chunk of chunksOf(findings, 1000)) {
    yield stringify(
      chunk.map((finding) => Object.values(COLUMNS).map((cell) => cell(finding))),
      OPTIONS,
    );
  }
}
