import { isClockTime, targetTime } from '../../accounts/clock.js';
import type { Runtime } from '../../runtime/runtime.js';
import { DAY_MS, formatDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt } from '../../values/instant.js';
import { readBook } from './book.js';
import { Digest } from './digest.js';
import { HORIZON_YEARS, prove, type ProofOptions } from './proof.js';
import { csvHeader, csvRows } from './report-csv.js';
import { reportHtml } from './report-html.js';

export interface MigrationOptions extends Pick<ProofOptions, 'calendarMonths' | 'translate'> {
  cutover?: Day;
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
  const { account, entries, oddities } = await runtime.directory.read(accountId, async (books) => ({
    account: books.account,
    ...(await readBook(books)),
  }));
  // With no server running, a real-time account's books can be days behind its clock.
  const today = dayAt(targetTime(account), account.time_zone);
  const { cutover = today, calendarMonths, translate } = options;
  checkCutover(cutover, today);

  const terms = { today: account.today, cutover, openEndedDays: account.open_ended_days, calendarMonths, translate };
  const digest = new Digest(cutover, oddities);
  const [requests, rows]: [Buffer[], Buffer[]] = [[], [Buffer.from(csvHeader())]];
  for await (const findings of prove(entries, terms)) {
    options.signal?.throwIfAborted();
    for (const finding of findings) digest.add(finding);
    requests.push(Buffer.from(findings.map(({ request }) => (request ? `${request}\n` : '')).join('')));
    rows.push(Buffer.from(csvRows(findings)));
    options.onProgress?.(`Compared ${digest.total.subscriptions} of ${entries.length} subscriptions`);
  }
  const report = Buffer.from(reportHtml(account, digest, calendarMonths));
  return {
    summary: digest.summary,
    files: { 'requests.jsonl': requests, 'report.html': [report], 'report.csv': rows },
  };
}
