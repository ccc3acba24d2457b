import { Command } from 'commander';
import { UserError } from '../values/errors.js';
import { legacyServerIn, withLegacyServer, type LegacyFlags } from './legacy-options.js';
import { withDatabase } from './local.js';
import { databaseOption, jsonOption, option } from './options.js';
import { printJson, printTable } from './print.js';

interface Flags extends LegacyFlags {
  now?: string;
  database: string;
  json?: boolean;
}

async function run(flags: Flags): Promise<void> {
  const { now, timeZone, database, json } = flags;
  const [{ checkTimeZone, readClockTime }, { importAccount }] = await Promise.all([
    import('../accounts/clock.js'),
    import('../migration/import/import-account.js'),
  ]);
  if (database === ':memory:')
    throw new UserError('--database: an import into :memory: would be gone at once. Name a file.');
  checkTimeZone('--time-zone', timeZone);
  const options = {
    ...legacyServerIn(flags),
    now: now === undefined ? undefined : readClockTime('--now', now, timeZone),
  };
  const result = await withDatabase(database, ({ runtime, ...job }) => importAccount(runtime, { ...options, ...job }));
  if (json) return printJson(result);

  const { oddities, doubts, ...counts } = result;
  printTable(Object.entries(counts));
  if (oddities.length > 0) console.log('\nOdd records:');
  printTable(oddities.map(({ record, id, problem }) => [`  ${record} ${id}`, problem]));
  if (doubts.length > 0) {
    console.log('\nThis copy cannot be proven:');
    return printTable(doubts.map((doubt) => [`  ${doubt}`]));
  }
  const where = database.includes('://') ? 'URL' : database;
  console.log(`\nNext: receivepay migrate --account ${result.client_id} --out migration --database ${where}`);
}

export const importCommand = (): Command =>
  withLegacyServer(new Command('import'))
    .description("copy a legacy server's records into a new account, by reading only")
    .addOption(option('--now <time>', "stop the new account's clock at this date or time (default: follow real time)"))
    .addOption(databaseOption())
    .addOption(jsonOption())
    .action(run);
