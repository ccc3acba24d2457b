import { Command, InvalidArgumentError } from 'commander';
import { CLIENT_TIMEZONES, isClientTimezone, type ClientTimezone } from '../values/client-timezone.js';
import { UserError } from '../values/errors.js';
import { quote } from '../values/text.js';
import { withDatabase } from './local.js';
import { databaseOption, jsonOption, option } from './options.js';
import { printJson, printTable } from './print.js';

interface Flags {
  from: string;
  apiId: string;
  secretKey: string;
  now?: string;
  timeZone: string;
  clientTimezone?: ClientTimezone;
  database: string;
  json?: boolean;
}

function toClientTimezone(text: string): ClientTimezone {
  const code = text.trim().toUpperCase();
  if (isClientTimezone(code)) return code;
  throw new InvalidArgumentError(`Expected one of ${CLIENT_TIMEZONES.join(', ')}. UM5 is UTC-5, and UP55 is UTC+5:30.`);
}

async function run({ from, apiId, secretKey, now, timeZone, clientTimezone, database, json }: Flags): Promise<void> {
  const [{ readClockTime }, { isTimeZone }, { importAccount }] = await Promise.all([
    import('../accounts/clock.js'),
    import('../values/instant.js'),
    import('../migration/import/import-account.js'),
  ]);
  if (database === ':memory:')
    throw new UserError('--database: an import into :memory: would be gone at once. Name a file.');
  if (!isTimeZone(timeZone))
    throw new UserError(`--time-zone: expected an IANA name such as America/Chicago, received ${quote(timeZone)}.`);
  const options = {
    from,
    api_id: apiId,
    secret_key: secretKey,
    time_zone: timeZone,
    client_timezone: clientTimezone,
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
  new Command('import')
    .description("copy a legacy server's records into a new account, by reading only")
    .addOption(option('--from <url>', 'the URL that your legacy client posts to').makeOptionMandatory())
    .addOption(option('--api-id <id>', 'your api_id there').makeOptionMandatory())
    .addOption(option('--secret-key <key>', 'your secret_key there').makeOptionMandatory())
    .addOption(option('--now <time>', "stop the new account's clock at this date or time (default: follow real time)"))
    .addOption(option('--time-zone <zone>', "the source's IANA time zone").default('UTC'))
    .addOption(
      option('--client-timezone <code>', "your account's timezone there, such as UM5 (default: worked out)").argParser(
        toClientTimezone,
      ),
    )
    .addOption(databaseOption())
    .addOption(jsonOption())
    .action(run);
