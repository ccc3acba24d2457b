import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import type { Migration } from '../migration/export/migrate-account.js';
import { parseDay, type Day } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { isNumericId, messageOf } from '../values/text.js';
import { withDatabase } from './local.js';
import { databaseOption, jsonOption, option } from './options.js';
import { printJson, printTable, printable } from './print.js';

interface Flags {
  account: string;
  out: string;
  cutover?: Day;
  calendarMonths?: boolean;
  billOn?: string[];
  database: string;
  json?: boolean;
}

function toDay(text: string): Day {
  const day = parseDay(text);
  if (day === undefined) throw new InvalidArgumentError('Expected a date as YYYY-MM-DD.');
  return day;
}

/** The option may be repeated. */
const addToList = (text: string, list: string[] = []) => [...list, text];

function printSummary({ proven, doubts, subscriptions, groups, decisions, ...figures }: Migration['summary']) {
  const counts = (of: Record<string, number>, label: string) =>
    Object.entries(of).flatMap(([kind, count]) => (count > 0 ? [[label + kind, count]] : []));
  printTable([
    ['active subscriptions', subscriptions],
    ...counts(groups, '  '),
    ...Object.entries(figures),
    ...counts(decisions, 'to decide: '),
  ]);
}

function verdictOn({ requests, billed_on }: Migration['summary'], calendarMonths: boolean): string {
  if (requests === 0) return 'There is nothing to move: no subscription has a request.';
  const changes = [calendarMonths && 'the calendar months', billed_on > 0 && 'the lifted ends', 'the decisions'];
  return `The calendars are equal, apart from ${new Intl.ListFormat('en').format(changes.filter((each) => each !== false))}.`;
}

async function migrate({ account: id, out, cutover, calendarMonths = false, billOn, database }: Flags) {
  if (!database.includes('://') && !existsSync(database))
    throw new UserError(`There is no database ${database}. Name yours with --database.`);
  const { migrateAccount } = await import('../migration/export/migrate-account.js');
  return withDatabase(database, async ({ runtime, ...job }) => {
    const byClientId = isNumericId(id) ? await runtime.directory.find('id', Number(id)) : undefined;
    const account = byClientId ?? (await runtime.directory.find('api_id', id));
    if (!account) throw new UserError(`${runtime.store.location} has no account with the client_id or api_id ${id}.`);
    await mkdir(out, { recursive: true }).catch((error: unknown) => {
      throw new UserError(`--out: ${out} cannot be used as a folder: ${messageOf(error)}`);
    });
    return { account, ...(await migrateAccount(runtime, account.id, { cutover, calendarMonths, billOn, ...job })) };
  });
}

async function run(flags: Flags): Promise<void> {
  const { out, calendarMonths = false, json } = flags;
  const { account, summary, files } = await migrate(flags).catch((error: unknown) => {
    if (!(error instanceof UserError && existsSync(join(out, 'requests.jsonl')))) throw error;
    throw new UserError(`${error.message} The files in ${out} are those of an earlier run.`);
  });
  const { writeFiles } = await import('../migration/export/write-files.js');
  const cards = await writeFiles(out, files);

  const seeReport = `See ${join(out, 'report.html')}.`;
  if (json) printJson(summary);
  else {
    // A verdict on the wrong account, such as the demo, would look just the same.
    console.log(printable(`Account ${account.id}: ${account.name}`) + '\n');
    printSummary(summary);
  }
  if (cards !== 'cards.csv')
    console.error(`${join(out, 'cards.csv')} has been filled in, so it was kept. The empty one is ${cards}.`);
  if (!summary.proven) {
    const failure = summary.differences > 0 ? [`The proof failed for ${summary.differences} subscriptions.`] : [];
    throw new UserError(['Not proven.', ...summary.doubts.map(printable), ...failure, seeReport].join(' '));
  }
  if (!json) console.log(`\n${verdictOn(summary, calendarMonths)} ${seeReport}`);
}

export const migrateCommand = (): Command =>
  new Command('migrate')
    .description("write an account's subscriptions as modern requests, and prove that they bill the same")
    .addOption(option('--account <id>', 'a client_id or an api_id').makeOptionMandatory())
    .requiredOption('--out <folder>', 'for requests.jsonl, cards.csv, report.html and report.csv')
    .option('--cutover <date>', "the last day that the legacy server bills (default: the account's today)", toDay)
    .option('--calendar-months', 'turn 30, 90 and 365 days into 1, 3 and 12 months')
    .option(
      '--bill-on <list>',
      'write these with no end: default_end, early_end or recurring IDs, with commas',
      addToList,
    )
    .addOption(databaseOption())
    .addOption(jsonOption())
    .action(run);
