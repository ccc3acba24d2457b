import type { Account } from '../../accounts/account.js';
import { formatChange, formatMoney } from '../../values/money.js';
import type { Entry } from './book.js';
import { DECISIONS, DECISION_KINDS } from './decisions.js';
import type { Digest, Effect, Excerpt, Remark } from './digest.js';
import { Markup, markup, type Content } from './markup.js';
import { HORIZON_YEARS } from './proof.js';
import { REPORT_STYLE } from './report-style.js';
import { monthsIn, revenueChart } from './revenue-chart.js';

const MAX_ROWS_UNFOLDED = 15;
const MAX_CHARTED_MONTHS = 60;

function table<T>({ rows, count }: Excerpt<T>, columns: Record<string, (row: T) => Content>): Markup {
  const head = Object.keys(columns).map((name) => markup`<th>${name}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${Object.values(columns).map((cell) => markup`<td>${cell(row)}</td>`)}</tr>\n`,
  );
  const more =
    count > rows.length &&
    markup`<p class="soft">These are the first ${rows.length} of ${count}. report.csv has every active subscription.</p>`;
  return markup`<div class="table"><table><tr>${head}</tr>\n${body}</table></div>${more}`;
}

const figures = (values: Record<string, Content>) =>
  markup`<dl>${Object.entries(values).map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;

const inDays = (count: number) => `${count} ${count === 1 ? 'day' : 'days'}`;

const customerOf = ({ entry }: { entry: Entry }) => `${entry.customer} (${entry.customer_id})`;

const remarks = (excerpt: Excerpt<Remark>) =>
  table(excerpt, { Subscription: ({ entry }) => entry.id, Customer: customerOf, Details: ({ text }) => text });

function verdict({ summary, converted, differences }: Digest): Markup {
  if (summary.proven && converted.subscriptions > 0) {
    return markup`<p class="verdict good"><strong>The requests bill as planned.</strong> Calendar months move payments by up to
${inDays(summary.largest_shift_days)}. Apart from that and the decisions below, nothing changes.</p>`;
  }
  if (summary.proven) {
    return markup`<p class="verdict good"><strong>The calendars are equal.</strong> Apart from what is listed below,
every customer is charged the same amount on the same day.</p>`;
  }
  return markup`<p class="verdict bad"><strong>The proof failed for ${summary.differences} of ${summary.requests} requests.</strong>
Do not send requests.jsonl as it is.</p>${remarks(differences)}`;
}

function revenue({ revenueByMonth }: Digest): Markup {
  const months = monthsIn(revenueByMonth);
  if (months.length === 0) return markup`<p class="soft">No payment is due after the cutover.</p>`;
  const cut = months.length > MAX_CHARTED_MONTHS && ` The chart shows the first ${MAX_CHARTED_MONTHS} months.`;
  const columns = table(
    { rows: months, count: months.length },
    {
      Month: ({ month }) => month,
      Before: ({ before }) => formatMoney(before),
      After: ({ after }) => formatMoney(after),
      Change: ({ before, after }) => formatChange(after - before),
    },
  );
  return markup`<p class="soft"><span class="before">■</span> Before: as the legacy server would bill.
<span class="after">■</span> After: as the modern requests billed.${cut}</p>
${new Markup(revenueChart(months.slice(0, MAX_CHARTED_MONTHS)))}<details><summary>The figures</summary>${columns}</details>`;
}

function decisions(digest: Digest): Content {
  const sections = DECISION_KINDS.flatMap((kind) => {
    const affected = digest.decisions[kind];
    if (affected.count === 0) return [];
    const { title, advice } = DECISIONS[kind];
    return markup`<details${affected.count <= MAX_ROWS_UNFOLDED && ' open'}><summary>${title} (${affected.count})</summary>
<p class="soft">${advice}</p>${remarks(affected)}</details>\n`;
  });
  return sections.length > 0 ? sections : markup`<p class="soft">Nothing needs a decision.</p>`;
}

const oddRecords = ({ oddities }: Digest): Content =>
  oddities.count > 0 &&
  markup`<h2>Other records that the import found odd</h2><p class="soft">A subscription that was left out has no request,
and the proof says nothing about it.</p>${table(oddities, { Record: ({ record }) => record, Problem: ({ problem }) => problem })}`;

function calendarMonths({ converted, convertedCustomers }: Digest): Markup {
  const columns: Record<string, (row: { effect: Effect }) => Content> = {
    Subscriptions: ({ effect }) => effect.subscriptions,
    'Largest shift': ({ effect }) => inDays(effect.largestShift),
    Payments: ({ effect: { payments } }) => `${payments.before} → ${payments.after}`,
    'Revenue change': ({ effect: { revenue } }) => formatChange(revenue.after - revenue.before),
  };
  return markup`<h2>Calendar months</h2><p class="soft">Intervals of 30, 90 and 365 days became 1, 3 and 12 months, counted from the
first payment after the cutover. Each end date stays, so a last payment can fall away. None is ever added.</p>
${figures(Object.fromEntries(Object.entries(columns).map(([name, cell]) => [name, cell({ effect: converted })])))}
${table(convertedCustomers, { Customer: customerOf, ...columns })}`;
}

/** One file that needs nothing else, and runs nothing. */
export function reportHtml(account: Account, digest: Digest, hasCalendarMonths: boolean): string {
  const { summary } = digest;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Migration report: ${account.name}</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body><h1>Migration report</h1><p class="soft">${account.name}, account ${account.id}. Cutover on ${summary.cutover}.</p>
${verdict(digest)}
${figures({
  'Active subscriptions': summary.subscriptions,
  Requests: summary.requests,
  'Payments compared': summary.payments_compared,
  'Revenue before': summary.revenue_before,
  'Revenue after': summary.revenue_after,
})}
<h2>Monthly revenue</h2>${revenue(digest)}
${hasCalendarMonths && calendarMonths(digest)}
<h2>What needs a decision</h2>${decisions(digest)}
${oddRecords(digest)}
<h2>Method</h2><p class="soft">Each subscription's payments after the cutover were worked out from its legacy fields by adding days.
Separately, its request was checked by the modern API and billed in a scratch account, to its end or for ${HORIZON_YEARS} years.
The two were compared payment by payment, taking every payment as approved.</p>
</body></html>
`.text;
}
