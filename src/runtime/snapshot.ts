import type { AccountTree } from '../accounts/account-tree.js';
import { accountSettings, type Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { fingerprintOf } from '../accounts/client.js';
import { pick } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { dayAt, formatUtc } from '../values/instant.js';
import { replaceRecords } from './account-lifecycle.js';
import { RECORD_TABLES } from './record-tables.js';
import type { Runtime } from './runtime.js';
import { FORMAT, readSnapshot, type ClientHead } from './snapshot-read.js';
import { restoreTree } from './snapshot-restore.js';
import { SNAPSHOT_VERSION } from './snapshot-upgrade.js';

export const MAX_SNAPSHOT_BYTES = 256 * 1024 * 1024;

/** An object that is left open for more members. */
async function* writeAccount(books: Books, head: object): AsyncGenerator<string> {
  const { account } = books;
  const settings = pick(account, accountSettings.keyof().options);
  const clock = {
    now: formatUtc(books.now),
    real_time: account.clock_offset !== null,
    today: books.today === dayAt(books.now, account.time_zone) ? undefined : books.today,
    last_event_at: account.last_event_at,
  };
  yield `${JSON.stringify({ ...head, settings, clock }).slice(0, -1)},"tables":{`;
  for (const [index, table] of RECORD_TABLES.entries()) {
    yield `${index > 0 ? ',' : ''}\n"${table.name}":{"last_id":${books.nextId(table) - 1},"rows":[`;
    let count = 0;
    for await (const rows of books.scan(table)) {
      yield (count > 0 ? ',\n' : '\n') + rows.map((row) => JSON.stringify(row)).join(',\n');
      count += rows.length;
    }
    yield `],"row_count":${count}}`;
  }
  yield '}';
}

async function* writeJson(tree: AccountTree): AsyncGenerator<string> {
  const clients = await tree.belowOwn();
  const fingerprints = new Map<number | null, string>(
    clients.map(({ account }) => [account.id, fingerprintOf(account)]),
  );
  yield* writeAccount(tree.own, { format: FORMAT, version: SNAPSHOT_VERSION });
  for (const [index, books] of clients.entries()) {
    const head: ClientHead = {
      fingerprint: fingerprintOf(books.account),
      parent: fingerprints.get(books.account.parent_id) ?? null,
      ...pick(books.account, ['name', 'email', 'username', 'suspended', 'deleted']),
    };
    yield index === 0 ? ',"clients":[\n' : '},\n';
    yield* writeAccount(books, head);
    await books.forget();
  }
  yield clients.length > 0 ? '}]}\n' : '}\n';
}

/** The account's settings, clock and records as JSON, and those of the clients under it, with no keys. */
export async function takeSnapshot(runtime: Runtime, accountId: number): Promise<Buffer> {
  return runtime.bookkeeper.betweenRuns(await runtime.directory.get(accountId), async (tree) => {
    const parts: Buffer[] = [];
    let size = 0;
    for await (const text of writeJson(tree)) {
      parts.push(Buffer.from(text));
      size += Buffer.byteLength(text);
      if (size > MAX_SNAPSHOT_BYTES)
        throw new UserError('The account is too large for a snapshot, which holds up to 256 MiB.', 413);
    }
    return Buffer.concat(parts);
  });
}

/** Replaces an account's settings, clock, records and clients, whole or not at all. Its name, username and keys stay. */
export async function restoreSnapshot(runtime: Runtime, accountId: number, json: unknown): Promise<Account> {
  const snapshot = readSnapshot(json);
  const account = await replaceRecords(runtime, accountId, async (tree) => {
    await restoreTree(tree, snapshot);
    return tree.own.account;
  });
  if (account.root_id === null && snapshot.clients.length === 0) return account;
  await runtime.timekeeper.move(accountId);
  return runtime.directory.get(accountId);
}
