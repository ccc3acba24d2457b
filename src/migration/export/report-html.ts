import type { Account } from '../../accounts/account.js';
import { Markup, markup, type Content } from '../../values/markup.js';
import { formatChange, formatMoney } from '../../values/money.js';
import type { Entry } from './book.js';
import { HORIZON_YEARS, MIN_YEARS_BILLED_ON } from './case.js';
import { DECISIONS, DECISION_KINDS } from './decisions.js';
import type { Digest, Effect, Excerpt, Remark } from './digest.js';
import { GROUPS, GROUP_NAMES } from './groups.js';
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
  const banner = (kind: string, headline: string, rest: Content) =>
    markup`<div class="verdict ${kind}"><strong>${headline}</strong> ${rest}</div>`;
  if (!summary.proven) {
    const tried = summary.requests + summary.differences;
    const failure = `The proof failed for ${summary.differences} of ${tried} requests, which requests.jsonl leaves out.`;
    const reasons = [...summary.doubts, ...(summary.differences > 0 ? [failure] : [])];
    const list = markup`Do not cut over yet.<ul>${reasons.map((reason) => markup`<li>${reason}</li>`)}</ul>`;
    return markup`${banner('bad', 'Not proven.', list)}${summary.differences > 0 && remarks(differences)}`;
  }
  if (summary.requests === 0) return banner('', 'There is nothing to move.', 'No subscription has a request.');
  if (converted.subscriptions + summary.billed_on === 0) {
    const rest = 'Apart from what is listed below, every customer is charged the same amount on the same day.';
    return banner('good', 'The calendars are equal.', rest);
  }
  return banner('good', 'The requests bill as planned.', [
    converted.subscriptions > 0 && `Calendar months move payments by up to ${inDays(summary.largest_shift_days)}. `,
    summary.billed_on > 0 && `The end is lifted from ${summary.billed_on} of them. `,
    'Apart from that and the decisions below, nothing changes.',
  ]);
}

function groups({ summary, provenance: { shiftMinutes } }: Digest): Markup {
  const rows = GROUP_NAMES.filter((group) => group === 'request' || summary.groups[group] > 0).map(
    (group) => markup`<tr><td>${GROUPS[group]}</td><td>${summary.groups[group]}</td></tr>\n`,
  );
  const shift =
    shiftMinutes !== 0 &&
    markup`<p class="soft">The source showed its dates ${Math.abs(shiftMinutes) / 60} hours ${shiftMinutes < 0 ? 'early' : 'late'},
because of the client's timezone. The dates here are the true ones.</p>`;
  return markup`<table class="groups">${rows}<tr><th>Active subscriptions</th><th>${summary.subscriptions}</th></tr></table>${shift}`;
}

const billedOn = ({ billedOn }: Digest): Content =>
  billedOn.count > 0 &&
  markup`<h2>Billed on</h2><p class="soft">These requests have no end. Each was compared, and its revenue counted, for
${MIN_YEARS_BILLED_ON} years, or until a year after the end that it had if that is later.</p><details><summary>Subscriptions (${billedOn.count})</summary>${remarks(billedOn)}</details>`;

function revenue({ revenueByMonth, summary: { groups } }: Digest): Markup {
  const months = monthsIn(revenueByMonth);
  if (months.length === 0) return markup`<p class="soft">No payment is due after the cutover.</p>`;
  const cut = months.length > MAX_CHARTED_MONTHS && ` The chart shows the first ${MAX_CHARTED_MONTHS} months.`;
  const without =
    groups.self_billing + groups.currency > 0 &&
    ' What a processor bills by itself, and other currencies, are not counted.';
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
<span class="after">■</span> After: as the modern requests billed.${cut}${without}</p>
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
  markup`<h2>Other records that the import found odd</h2><p class="soft">Check these against your own records.</p>${table(oddities, { Record: ({ record }) => record, Problem: ({ problem }) => problem })}`;

function calendarMonths({ converted, convertedCustomers }: Digest): Markup {
  const columns: Record<string, (row: { effect: Effect }) => Content> = {
    Subscriptions: ({ effect }) => effect.subscriptions,
    'Largest shift': ({ effect }) => inDays(effect.largestShift),
    Payments: ({ effect: { payments } }) => `${payments.before} → ${payments.after}`,
    'Revenue change': ({ effect: { revenue } }) => formatChange(revenue.after - revenue.before),
  };
  return markup`<h2>Calendar months</h2><p class="soft">Intervals of 30, 90 and 365 days became 1, 3 and 12 months, counted from the
first payment after the cutover. Where the end stays, a last payment can fall away, and none is ever added.</p>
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
${groups(digest)}
${figures({
  'Payments compared': summary.payments_compared,
  'Revenue before': summary.revenue_before,
  'Revenue after': summary.revenue_after,
})}
<h2>Monthly revenue</h2>${revenue(digest)}
${hasCalendarMonths && calendarMonths(digest)}
${billedOn(digest)}
<h2>What needs a decision</h2><p class="soft">One difference holds for all: a decline ends a legacy subscription, and does not end a
modern recurring charge, which is tried again on its later dates until you cancel it.</p>${decisions(digest)}
${oddRecords(digest)}
<h2>Method</h2><p class="soft">Each subscription's payments after the cutover were worked out from its legacy fields by adding days.
Separately, its request was sent to the modern API, long before the cutover, and billed in a scratch account, to its end or for ${HORIZON_YEARS} years.
The two were compared payment by payment, taking every payment as approved.</p>
</body></html>
`.text;
}
