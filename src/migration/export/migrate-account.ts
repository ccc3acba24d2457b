import { isClockTime, targetTime } from '../../accounts/clock.js';
import type { Runtime } from '../../runtime/runtime.js';
import { DAY_MS, formatDay, laterOf, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt } from '../../values/instant.js';
import { readBillOn } from './bill-on.js';
import { readBook } from './book.js';
import { HORIZON_YEARS, type CaseOptions } from './case.js';
import { Digest } from './digest.js';
import { provenanceOf } from './doubts.js';
import { prove } from './proof.js';
import { cardsSheet, reportSheet } from './report-csv.js';
import { reportHtml } from './report-html.js';

export interface MigrationOptions extends Pick<CaseOptions, 'calendarMonths' | 'translate'> {
  cutover?: Day;
  /** `default_end`, `early_end` and recurring IDs. */
  billOn?: readonly (string | number)[];
  onProgress?: (text: string) => void;
  signal?: AbortSignal;
}

export interface Migration {
  summary: Digest['summary'];
  /** Each file's bytes, in pieces. */
  files: Record<string, Buffer[]>;
}

function checkCutover(cutover: Day, today: Day): void {
  if (cutover < today)
    throw new UserError(`The cutover, ${formatDay(cutover)}, is before the account's today, ${formatDay(today)}.`);
  if (!isClockTime((cutover + HORIZON_YEARS * 366) * DAY_MS))
    throw new UserError('The cutover must be before the year 8899.');
}

/** Makes the modern requests for an account's subscriptions, with their proof and report. It only reads the account. */
export async function migrateAccount(
  runtime: Runtime,
  accountId: number,
  options: MigrationOptions,
): Promise<Migration> {
  const { account, today, entries, oddities, provenance } = await runtime.directory.read(accountId, async (books) => {
    const { account } = books;
    // With no server running, a real-time account's books can be days behind its clock.
    const today = laterOf(account.today, dayAt(targetTime(account), account.time_zone));
    return { account, today, provenance: await provenanceOf(books, today), ...(await readBook(books)) };
  });
  const { cutover = today, calendarMonths, translate } = options;
  checkCutover(cutover, today);
  const billOn = readBillOn(options.billOn ?? [], entries);

  const terms = { today: account.today, openEndedDays: account.open_ended_days };
  const digest = new Digest(cutover, oddities, provenance);
  let compared = 0;
  const requests: Buffer[] = [];
  const [rows, cards] = [[Buffer.from(reportSheet.header)], [Buffer.from(cardsSheet.header)]];
  for await (const findings of prove(entries, { ...terms, cutover, calendarMonths, billOn, translate })) {
    options.signal?.throwIfAborted();
    for (const finding of findings) digest.add(finding);
    const requested = findings.filter(({ request }) => request);
    requests.push(Buffer.from(requested.map(({ request }) => `${request}\n`).join('')));
    cards.push(Buffer.from(cardsSheet.rows(requested)));
    rows.push(Buffer.from(reportSheet.rows(findings)));
    compared += findings.length;
    options.onProgress?.(`Compared ${compared} of ${entries.length} subscriptions`);
  }
  const report = Buffer.from(reportHtml(account, digest, calendarMonths));
  return {
    summary: digest.summary,
    files: { 'requests.jsonl': requests, 'report.html': [report], 'report.csv': rows, 'cards.csv': cards },
  };
}
