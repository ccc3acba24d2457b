import { stringify } from 'csv-stringify/sync';
import { formatDay } from '../../values/day.js';
import { formatChange, formatMoney } from '../../values/money.js';
import { sumOf } from '../calendar.js';
import { DECISION_KINDS } from './decisions.js';
import type { Finding } from './proof.js';

/** A signed figure, which may begin with a minus without being taken for a formula. */
interface Figure {
  figure: string;
}

type Columns = Record<string, (finding: Finding) => string | number | Figure>;

const REPORT: Columns = {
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
  payments_before: ({ before }) => before.length,
  payments_after: ({ after }) => after.length,
  revenue_before: ({ before }) => formatMoney(sumOf(before)),
  revenue_after: ({ after }) => formatMoney(sumOf(after)),
  revenue_change: ({ before, after }) => ({ figure: formatChange(sumOf(after) - sumOf(before)) }),
  largest_shift_days: ({ largestShift }) => largestShift,
  group: ({ group }) => group,
  billed_on: ({ billsOn }) => (billsOn ? 'yes' : ''),
};

const CARDS: Columns = {
  recurring_id: ({ entry }) => entry.id,
  customer_id: ({ entry }) => entry.customer_id,
  internal_id: ({ entry }) => entry.internal_id,
  email: ({ entry }) => entry.email,
  name: ({ entry }) => entry.customer,
  card_last_four: ({ entry }) => entry.card_last_four,
  method: () => '',
};

const OPTIONS = {
  escape_formulas: true,
  // Where the semicolon is the list separator, a spreadsheet would start a new cell after one.
  quoted_match: /[;\t]/,
  record_delimiter: 'windows',
  quote_record_delimiter: true,
  cast: { object: (value: object) => ({ value: (value as Figure).figure, escape_formulas: false }) },
} as const;

const sheetOf = (columns: Columns) => ({
  /** The BOM tells Excel that the file is UTF-8. */
  header: stringify([Object.keys(columns)], { ...OPTIONS, bom: true }),
  rows: (findings: Finding[]): string =>
    stringify(
      findings.map((finding) => Object.values(columns).map((cell) => cell(finding))),
      OPTIONS,
    ),
});

export const reportSheet = sheetOf(REPORT);
export const cardsSheet = sheetOf(CARDS);
