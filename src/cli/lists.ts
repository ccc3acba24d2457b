// The commands that list what came into an account and what went out.
import { Command, Option } from 'commander';
import type { Email, Notification, RequestRecord } from '../library/types.js';
import { describeIgnored } from '../values/spelling.js';
import { inSnakeCase } from './options.js';
import { printJson, printRecord, printTable } from './print.js';
import { accountOption, clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

type Flags = RemoteFlags & { account: string; clear?: boolean };

const API = ['--api <api>', 'legacy or modern'] as const;
const ACTION = ['--action <name>', 'such as recurring_charge'] as const;
const DELIVERY_STATUS = ['--status <status>', 'pending, delivered, failed, held or recorded'] as const;

function listCommand<Row>(name: string, columns: (keyof Row & string)[], problemOf: (row: Row) => string): Command {
  async function list({ url, adminToken, json, account, clear, ...filters }: Flags): Promise<void> {
    const client = clientFor({ url, adminToken });
    const path = `/${(await findAccount(client, account)).client_id}/${name}`;
    if (clear) return printRecord(await client.control('DELETE', path), { json });
    const results = await client.list<Row>(path, inSnakeCase(filters));
    if (json) return printJson({ results, total: results.length });
    printTable([
      [...columns, 'problem'],
      ...results.map((row) => [...columns.map((name) => row[name] ?? ''), problemOf(row)]),
    ]);
  }
  return withRemoteOptions(new Command(name).addOption(accountOption()))
    .option('--recurring-id <id>', 'only those about this subscription')
    .action(list);
}

function requestProblem({ reason, ignored_fields, likely_spellings }: RequestRecord): string {
  const spellings = new Map(Object.entries(likely_spellings));
  const ignored = ignored_fields.map((field) => ({ field, likely: spellings.get(field) ?? null }));
  return [reason, describeIgnored(ignored)].filter(Boolean).join(' ');
}

function deliveryProblem({ status, attempts }: Notification | Email): string {
  const latest = status === 'delivered' ? undefined : attempts.at(-1);
  return latest ? (latest.error ?? `HTTP ${latest.http_status}`) : '';
}

export const requestsCommand = (): Command =>
  listCommand<RequestRecord>('requests', ['id', 'at', 'status', 'source', 'method', 'code'], requestProblem)
    .description('list the latest calls to /api and /v1, with what was wrong')
    .option('--status <status>', 'ok, declined or failed')
    .option('--method <name>', 'such as Recur or "POST /v1/charges"')
    .option(...API)
    .option('--source <source>', 'client, library or console')
    .option('--has-ignored-fields', 'only those with a field that nothing read')
    .addOption(
      new Option('--clear', 'empty the journal').conflicts([
        'recurringId',
        'status',
        'method',
        'api',
        'source',
        'hasIgnoredFields',
      ]),
    );

export const notificationsCommand = (): Command =>
  listCommand<Notification>(
    'notifications',
    ['id', 'created', 'status', 'recurring_id', 'action', 'url'],
    deliveryProblem,
  )
    .description('list the notifications and webhooks')
    .option(...DELIVERY_STATUS)
    .option(...ACTION)
    .option(...API);

export const emailsCommand = (): Command =>
  listCommand<Email>('emails', ['id', 'created', 'status', 'recurring_id', 'trigger', 'to'], deliveryProblem)
    .description('list the emails')
    .option(...DELIVERY_STATUS)
    .option(...ACTION);
