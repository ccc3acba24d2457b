import type { Account } from '../../accounts/account.js';
import { groupBy } from '../../values/collections.js';
import { formatMoney } from '../../values/money.js';
import { DECISIONS, DECISION_KINDS } from './decisions.js';
import { Markup, markup, type Content } from './markup.js';
import { HORIZON_YEARS, type Finding, type Proof } from './proof.js';
import { REPORT_STYLE } from './report-style.js';
import { monthsIn, revenueChart } from './revenue-chart.js';
import { formatChange, largestShiftOf, totalOf, type Summary } from './summary.js';

const MAX_ROWS = 1000;
const MAX_ROWS_UNFOLDED = 15;
const MAX_CHARTED_MONTHS = 60;

function table<T>(items: T[], columns: Record<string, (item: T) => Content>): Markup {
  const rows = items
    .slice(0, MAX_ROWS)
    .map((item) => markup`<tr>${Object.values(columns).map((cell) => markup`<td>${cell(item)}</td>`)}</tr>\n`);
  const more =
    items.length > MAX_ROWS &&
    markup`<p class="soft">These are the first ${MAX_ROWS} of ${items.length}. report.csv has every subscription.</p>`;
  return markup`<div class="table"><table><tr>${Object.keys(columns).map((name) => markup`<th>${name}</th>`)}</tr>\n${rows}</table></div>${more}`;
}

const figures = (values: Record<string, Content>) =>
  markup`<dl>${Object.entries(values).map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;

const inDays = (count: number) => `${count} ${count === 1 ? 'day' : 'days'}`;

const WHO = {
  Subscription: ({ entry }: Finding) => entry.id,
  Customer: ({ entry }: Finding) => `${entry.customer} (${entry.customer_id})`,
};

function verdict({ findings }: Proof, summary: Summary): Markup {
  if (summary.proven && findings.some(({ months }) => months)) {
    return markup`<p class="verdict good"><strong>The requests bill as planned.</strong> Calendar months move payments by up to
${inDays(summary.largest_shift_days)}. Apart from that and the decisions below, nothing changes.</p>`;
  }
  if (summary.proven) {
    return markup`<p class="verdict good"><strong>The calendars are equal.</strong> Apart from the decisions below,
every customer is charged the same amount on the same day.</p>`;
  }
  const failed = findings.filter(({ difference }) => difference);
  return markup`<p class="verdict bad"><strong>The proof failed for ${summary.differences} of ${summary.requests} requests.</strong>
Do not send requests.jsonl as it is.</p>${table(failed, { ...WHO, Difference: ({ difference = '' }) => difference })}`;
}

function revenue({ revenueByMonth }: Proof): Markup {
  const months = monthsIn(revenueByMonth);
  if (months.length === 0) return markup`<p class="soft">No payment is due after the cutover.</p>`;
  const cut = months.length > MAX_CHARTED_MONTHS && ` The chart shows the first ${MAX_CHARTED_MONTHS} months.`;
  const columns = table(months, {
    Month: ({ month }) => month,
    Before: ({ before }) => formatMoney(before),
    After: ({ after }) => formatMoney(after),
    Change: ({ before, after }) => formatChange(after - before),
  });
  return markup`<p class="soft"><span class="before">■</span> Before: as the legacy server would bill.
<span class="after">■</span> After: as the modern requests billed.${cut}</p>
${new Markup(revenueChart(months.slice(0, MAX_CHARTED_MONTHS)))}<details><summary>The figures</summary>${columns}</details>`;
}

function decisions({ findings }: Proof): Content {
  const sections = DECISION_KINDS.flatMap((kind) => {
    const affected = findings.filter((finding) => finding.decisions[kind]);
    if (affected.length === 0) return [];
    const { title, advice } = DECISIONS[kind];
    return markup`<details${affected.length <= MAX_ROWS_UNFOLDED && ' open'}><summary>${title} (${affected.length})</summary>
<p class="soft">${advice}</p>${table(affected, { ...WHO, Details: (finding) => finding.decisions[kind] ?? '' })}</details>\n`;
  });
  return sections.length > 0 ? sections : markup`<p class="soft">Nothing needs a decision.</p>`;
}

function calendarMonths({ findings }: Proof): Markup {
  const converted = findings.filter(({ months }) => months);
  const columns = {
    Subscriptions: (group: Finding[]) => group.length,
    'Largest shift': (group: Finding[]) => inDays(largestShiftOf(group)),
    Payments: (group: Finding[]) =>
      `${totalOf(group, ({ before }) => before.count)} → ${totalOf(group, ({ after }) => after.count)}`,
    'Revenue change': (group: Finding[]) =>
      formatChange(totalOf(group, ({ before, after }) => after.revenue - before.revenue)),
  };
  const byCustomer = [...groupBy(converted, ({ entry }) => entry.customer_id).values()];
  return markup`<h2>Calendar months</h2><p class="soft">Intervals of 30, 90 and 365 days became 1, 3 and 12 months, counted from the
first payment after the cutover. Each end date stays, so a last payment can fall away.</p>
${figures(Object.fromEntries(Object.entries(columns).map(([name, cell]) => [name, cell(converted)])))}
${table(byCustomer, { Customer: ([first]) => (first ? WHO.Customer(first) : ''), ...columns })}`;
}

/** One file that needs nothing else, and runs nothing. */
export const reportHtml = (account: Account, proof: Proof, summary: Summary, hasCalendarMonths: boolean): string =>
  markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Migration report: ${account.name}</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body><h1>Migration report</h1><p class="soft">${account.name}, account ${account.id}. Cutover on ${summary.cutover}.</p>
${verdict(proof, summary)}
${figures({
  'Active subscriptions': summary.subscriptions,
  Requests: summary.requests,
  'Payments compared': summary.payments_compared,
  'Revenue before': summary.revenue_before,
  'Revenue after': summary.revenue_after,
})}
<h2>Monthly revenue</h2>${revenue(proof)}
${hasCalendarMonths && calendarMonths(proof)}
<h2>What needs a decision</h2>${decisions(proof)}
<h2>Method</h2><p class="soft">Each subscription's payments after the cutover were worked out from its legacy fields by adding days.
Separately, its request was checked by the modern API and billed in a scratch account, to its end or for ${HORIZON_YEARS} years.
The two were compared payment by payment, taking every payment as approved.</p>
</body></html>
`.text;
