import { isClockTime } from '../../accounts/clock.js';
import type { Runtime } from '../../runtime/runtime.js';
import { chunksOf } from '../../values/collections.js';
import { DAY_MS, formatDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { readBook } from './book.js';
import { HORIZON_YEARS, prove, type Finding, type ProofOptions } from './proof.js';
import { reportCsv } from './report-csv.js';
import { reportHtml } from './report-html.js';
import { summarize, type Summary } from './summary.js';

export interface Migration {
  summary: Summary;
  /** Each file's text in pieces, which can be read once. */
  files: Record<string, Iterable<string>>;
}

function* requestLines(findings: Finding[]): Generator<string> {
  for (const chunk of chunksOf(findings, 1000))
    yield chunk.map(({ request }) => (request ? `${request}\n` : '')).join('');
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
  options: Omit<ProofOptions, 'cutover'> & { cutover?: Day },
): Promise<Migration> {
  const { account, entries } = await runtime.directory.read(accountId, async (books) => {
    checkCutover(options.cutover ?? books.today, books.today);
    return { account: books.account, entries: await readBook(books) };
  });
  const cutover = options.cutover ?? account.today;
  const proof = await prove(account, entries, { ...options, cutover });
  const summary = summarize(proof, cutover);
  const files = {
    'requests.jsonl': requestLines(proof.findings),
    'report.html': [reportHtml(account, proof, summary, options.calendarMonths)],
    'report.csv': reportCsv(proof.findings),
  };
  return { summary, files };
}
