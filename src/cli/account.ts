import { readFile } from 'node:fs/promises';
import { Command, Option } from 'commander';
import { CLIENT_TYPES, DIALECT_NAMES, NUMBER_SETTINGS, type NumberName } from '../accounts/settings.js';
import type { AccountState } from '../library/types.js';
import { savedAsUtf8 } from '../values/saved-text.js';
import { toAscii } from '../values/text.js';
import { inSnakeCase, wholeNumber } from './options.js';
import { printJson, printRecord, printTable } from './print.js';
import { clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

async function create({ url, adminToken, json, ...settings }: RemoteFlags): Promise<void> {
  printRecord(await clientFor({ url, adminToken }).control('POST', '', inSnakeCase(settings)), { json });
}

async function list(flags: RemoteFlags): Promise<void> {
  const accounts = await clientFor(flags).list<AccountState>('');
  if (flags.json) return printJson({ results: accounts, total: accounts.length });
  const columns = ['client_id', 'name', 'api_id', 'dialect', 'now'] as const;
  printTable([[...columns], ...accounts.map((account) => columns.map((name) => account[name]))]);
}

/** A large file is sent as it is, since it may not fit on the heap. Parsing drops white space, so one over the limit is tried. */
async function readSnapshot(file: string): Promise<unknown> {
  const [{ MIB, parseJson }, { MAX_SNAPSHOT_BYTES }] = await Promise.all([
    import('../api/http/body.js'),
    import('../runtime/snapshot.js'),
  ]);
  const bytes = savedAsUtf8(await readFile(file), file);
  if (bytes.length > MIB && bytes.length <= MAX_SNAPSHOT_BYTES) return bytes;
  // The server has the limit on depth.
  return parseJson(bytes.toString(), Infinity, file);
}

async function request(id: string, flags: RemoteFlags, method: string, route: string, body?: unknown): Promise<object> {
  const client = clientFor(flags);
  return client.control(method, `/${(await findAccount(client, id)).client_id}${route}`, body);
}

function numberOption(name: NumberName, unit: string, description: string): Option {
  const { min, max, usual } = NUMBER_SETTINGS[name];
  const flags = `--${name.replaceAll('_', '-')} <${unit}>`;
  return new Option(flags, `${description} (default: ${usual})`).argParser(wholeNumber(min, max));
}

export function accountCommand(): Command {
  const account = new Command('account').description(
    'make, list, reset, save and delete the accounts of a running emulator',
  );
  const add = (name: string, description: string) => withRemoteOptions(account.command(name).description(description));
  const onAccount = (name: string, description: string) =>
    add(name, description).argument('<id>', 'a client_id or an api_id');
  const printing = (method: string, route: string) => async (id: string, flags: RemoteFlags) =>
    printRecord(await request(id, flags, method, route), flags);

  add('create', 'make an account and print its keys')
    .option('--name <name>', 'a name to know it by')
    .option('--email <address>', 'where emails to "client" go')
    .addOption(new Option('--dialect <dialect>', 'whose answers to give').choices(DIALECT_NAMES))
    .addOption(
      new Option('--client-type <type>', 'which reseller methods it may call (default: end_user)').choices(
        CLIENT_TYPES,
      ),
    )
    .option('--time-zone <zone>', 'an IANA name (default: UTC)')
    .option('--timezone <code>', 'a code such as UM5, by which the opengateway dialect shifts the dates it shows')
    .option('--now <time>', 'stop the clock at this date or time')
    .option('--client-id <number>', 'instead of the next one')
    .option('--api-id <id>', 'instead of a random one')
    .option('--secret-key <key>', 'instead of a random one')
    .addOption(numberOption('failures_allowed', 'count', 'declines in a row before a subscription ends'))
    .addOption(numberOption('open_ended_days', 'days', 'how long a subscription with no end lasts'))
    .addOption(numberOption('deliveries_at_once', 'count', 'how many messages a receiver is sent at a time'))
    .addOption(numberOption('delivery_delay_ms', 'ms', 'the pause between a reply and its notifications'))
    .addOption(numberOption('delivery_timeout_ms', 'ms', 'how long a receiver has to answer'))
    .action(create);
  add('list', 'list the accounts').action(list);
  onAccount('show', 'print its keys, settings and clock').action(printing('GET', ''));
  onAccount('reset', 'return it to how it was created').action(printing('POST', '/reset'));
  onAccount('delete', 'delete it with its records and its clients').action(printing('DELETE', ''));
  onAccount('snapshot', 'print a snapshot of it').action(async (id: string, flags: RemoteFlags) =>
    // PowerShell's `>` reads a program's output in the console's code page, which only ASCII survives.
    console.log(toAscii(JSON.stringify(await request(id, flags, 'GET', '/snapshot')))),
  );
  onAccount('restore', 'replace its records and clock with a snapshot')
    .argument('<file>', 'the snapshot')
    .action(async (id: string, file: string, flags: RemoteFlags) =>
      printRecord(await request(id, flags, 'PUT', '/snapshot', await readSnapshot(file)), flags),
    );
  return account;
}
