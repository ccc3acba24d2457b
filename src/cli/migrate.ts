import { existsSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import type { Migration } from '../migration/export/migrate-account.js';
import { parseDay, type Day } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { isNumericId, messageOf } from '../values/text.js';
import { withDatabase } from './local.js';
import { databaseOption, jsonOption, option } from './options.js';
import { printJson, printTable } from './print.js';

interface Flags {
  account: string;
  out: string;
  cutover?: Day;
  calendarMonths?: boolean;
  database: string;
  json?: boolean;
}

function toDay(text: string): Day {
  const day = parseDay(text);
  if (day === undefined) throw new InvalidArgumentError('Expected a date as YYYY-MM-DD.');
  return day;
}

/** An earlier run's files are replaced only once all the new ones are whole. */
async function writeFiles(folder: string, files: Migration['files']): Promise<void> {
  const paths = Object.entries(files).map(([name, pieces]) => ({
    final: join(folder, name),
    partial: join(folder, `${name}.partial`),
    pieces,
  }));
  try {
    for (const { partial, pieces } of paths) await writeFile(partial, pieces);
    for (const { partial, final } of paths) await rename(partial, final);
  } finally {
    for (const { partial } of paths) await rm(partial, { force: true });
  }
}

async function run({ account: id, out, cutover, calendarMonths = false, database, json }: Flags): Promise<void> {
  if (!database.includes('://') && !existsSync(database))
    throw new UserError(`There is no database ${database}. Name yours with --database.`);
  const { migrateAccount } = await import('../migration/export/migrate-account.js');
  const { summary, files } = await withDatabase(database, async ({ runtime, ...job }) => {
    const byClientId = isNumericId(id) ? await runtime.directory.find('id', Number(id)) : undefined;
    const account = byClientId ?? (await runtime.directory.find('api_id', id));
    if (!account) throw new UserError(`${runtime.store.location} has no account with the client_id or api_id ${id}.`);
    await mkdir(out, { recursive: true }).catch((error: unknown) => {
      throw new UserError(`--out: ${out} cannot be used as a folder: ${messageOf(error)}`);
    });
    return migrateAccount(runtime, account.id, { cutover, calendarMonths, ...job });
  });
  await writeFiles(out, files);

  const { proven, decisions, ...figures } = summary;
  if (json) printJson(summary);
  else {
    const needed = Object.entries(decisions).filter(([, count]) => count > 0);
    printTable([...Object.entries(figures), ...needed.map(([kind, count]) => [`to decide: ${kind}`, count])]);
    const changes = calendarMonths ? 'the calendar months and the decisions' : 'the decisions';
    if (proven) console.log(`\nThe calendars are equal, apart from ${changes}. See ${join(out, 'report.html')}.`);
  }
  if (!proven)
    throw new UserError(`The proof failed for ${summary.differences} subscriptions. See ${join(out, 'report.html')}.`);
}

export const migrateCommand = (): Command =>
  new Command('migrate')
    .description("write an account's subscriptions as modern requests, and prove that they bill the same")
    .addOption(option('--account <id>', 'a client_id or an api_id').makeOptionMandatory())
    .requiredOption('--out <folder>', 'for requests.jsonl, report.html and report.csv')
    .option('--cutover <date>', "the last day that the legacy server bills (default: the account's today)", toDay)
    .option('--calendar-months', 'turn 30, 90 and 365 days into 1, 3 and 12 months')
    .addOption(databaseOption())
    .addOption(jsonOption())
    .action(run);
