import { isClockTime } from '../../accounts/clock.js';
import type { Runtime } from '../../runtime/runtime.js';
import { DAY_MS, formatDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { readBook } from './book.js';
import { Digest } from './digest.js';
import { HORIZON_YEARS, prove, type ProofOptions } from './proof.js';
import { csvHeader, csvRows } from './report-csv.js';
import { reportHtml } from './report-html.js';

export interface MigrationOptions extends Omit<ProofOptions, 'cutover'> {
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
  const { account, entries } = await runtime.directory.read(accountId, async (books) => {
    checkCutover(options.cutover ?? books.today, books.today);
    return { account: books.account, entries: await readBook(books) };
  });
  const cutover = options.cutover ?? account.today;
  const digest = new Digest(cutover);
  const [requests, rows]: [Buffer[], Buffer[]] = [[], [Buffer.from(csvHeader())]];
  for await (const findings of prove(account, entries, { ...options, cutover })) {
    options.signal?.throwIfAborted();
    for (const finding of findings) digest.add(finding);
    requests.push(Buffer.from(findings.map(({ request }) => (request ? `${request}\n` : '')).join('')));
    rows.push(Buffer.from(csvRows(findings)));
    options.onProgress?.(`Compared ${digest.total.subscriptions} of ${entries.length} subscriptions`);
  }
  const report = Buffer.from(reportHtml(account, digest, options.calendarMonths));
  return {
    summary: digest.summary,
    files: { 'requests.jsonl': requests, 'report.html': [report], 'report.csv': rows },
  };
}
