import { seedDemo } from '../../seeds/demo.js';
import type { AccountTree } from '../accounts/account-tree.js';
import type { Account, AccountSettings, Origin } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { clockOf, clockShowing, newClock } from '../accounts/clock.js';
import { requests } from '../accounts/journal.js';
import { DEMO_KEYS, digestOf, newApiId, newPublicKey, newSalt, newSecretKey } from '../accounts/keys.js';
import { forEachNumber } from '../accounts/settings.js';
import { openMerchant } from '../billing/merchant.js';
import { createGateway } from '../subscriptions/gateways.js';
import type { Instant } from '../values/instant.js';
import { RECORD_TABLES } from './record-tables.js';
import type { Runtime } from './runtime.js';

export type NewAccount = Partial<
  Omit<AccountSettings, 'salt'> & Pick<Account, 'name' | 'email' | 'api_id' | 'secret_key' | 'username'>
> & {
  /** Stops the clock at this instant. Without it, the clock follows real time. */
  now?: Instant;
  client_id?: number;
};

/** Gives an empty account the records that it starts with. */
export type Fill = (tree: AccountTree) => Promise<void>;

const isDemo = (account: Account): boolean =>
  account.api_id === DEMO_KEYS.api_id && account.secret_key === DEMO_KEYS.secret_key;

/** A client that NewClient made has no gateway, as on the real server. */
export async function addFirstRecords(books: Books): Promise<void> {
  openMerchant(books);
  if (books.account.parent_id === null) createGateway(books, { type: 'test', alias: 'Test processor', enabled: true });
  if (isDemo(books.account)) await seedDemo(books);
}

const usualFill: Fill = ({ own }) => addFirstRecords(own);

const withDefaults = (chosen: Partial<AccountSettings>): AccountSettings => ({
  dialect: chosen.dialect ?? 'receivepay',
  time_zone: chosen.time_zone ?? 'UTC',
  timezone: chosen.timezone ?? 'UTC',
  client_type: chosen.client_type ?? 'end_user',
  contact: chosen.contact ?? {},
  holds_deliveries: chosen.holds_deliveries ?? false,
  ...forEachNumber(({ usual }, name) => chosen[name] ?? usual),
  salt: chosen.salt ?? newSalt(),
});

export function accountValues(options: NewAccount): Omit<Account, 'id'> {
  const settings = withDefaults(options);
  const secret_key = options.secret_key ?? newSecretKey();
  const now = options.now ?? null;
  return {
    name: options.name ?? 'Test account',
    email: options.email ?? 'merchant@example.com',
    api_id: options.api_id ?? newApiId(),
    secret_key,
    secret_digest: digestOf(secret_key),
    public_key: newPublicKey(),
    ...settings,
    origin: JSON.stringify({ settings, now, username: options.username } satisfies Origin),
    filling_since: null,
    generation: 0,
    pauses: null,
    clock_epoch: 0,
    parent_id: null,
    root_id: null,
    client_ids: [],
    username: null,
    suspended: false,
    deleted: false,
    ...newClock(now, settings.time_zone),
    last_ids: {},
    tallies: {},
    faults: [],
  };
}

export async function createAccount(runtime: Runtime, options: NewAccount, fill = usualFill): Promise<Account> {
  // A deleted account that had this ID may have left journal entries, which this write finds no place for.
  if (options.client_id !== undefined) await runtime.journal.write(options.client_id).catch(runtime.report);
  return runtime.directory.create(accountValues(options), (_, tree) => fill(tree), options.client_id);
}

/** The demo account, if the database has it. `isWanted` adds it to one that lacks it. */
export function provideDemo(runtime: Runtime, isWanted: boolean): Promise<Account | undefined> {
  return runtime.store.withLock('demo account', async () => {
    const existing = await runtime.directory.find('api_id', DEMO_KEYS.api_id);
    if (existing) return isDemo(existing) ? existing : undefined;
    return isWanted ? createAccount(runtime, { name: 'Demo', ...DEMO_KEYS }) : undefined;
  });
}

/** Removes what a snapshot holds. IDs count from their beginning again. */
export async function clearRecords(books: Books): Promise<void> {
  const { account } = books;
  for (const table of RECORD_TABLES) {
    if (table.name in account.last_ids) await books.removeWhere(table);
    delete account.last_ids[table.name];
  }
  account.generation++;
  account.pauses = null;
}

async function clearEverything(books: Books): Promise<void> {
  await clearRecords(books);
  await books.removeWhere(requests);
  delete books.account.last_ids[requests.name];
}

export async function removeAccounts(tree: AccountTree, doomed: Books[]): Promise<void> {
  for (const books of doomed) {
    await clearEverything(books);
    await tree.remove(books);
  }
}

/** Replaces an account's records. That ends its deliveries, and the moves of the clock that it shares. */
export async function replaceRecords<T>(
  runtime: Runtime,
  accountId: number,
  replace: (tree: AccountTree) => Promise<T>,
): Promise<T> {
  const { directory, waits } = runtime;
  const result = await directory.writeTree(await directory.get(accountId), (tree) => {
    tree.root.account.clock_epoch++;
    return replace(tree);
  });
  await waits.review();
  return result;
}

/** The clients that it has gained since go. A client's clock is its parent's, and stays. */
export async function resetAccount(runtime: Runtime, accountId: number): Promise<Account> {
  await runtime.journal.write(accountId);
  return replaceRecords(runtime, accountId, async (tree) => {
    const { own, root } = tree;
    const origin = JSON.parse(own.account.origin) as Origin;
    const settings = withDefaults(origin.settings);
    const clock =
      own === root
        ? newClock(origin.now, settings.time_zone)
        : { ...clockOf(root.account), ...clockShowing(root.now, settings.time_zone) };
    await removeAccounts(tree, await tree.belowOwn());
    await clearEverything(own);
    Object.assign(own.account, settings, clock, { faults: [], suspended: false, deleted: false });
    await tree.setUsername(own, origin.username ?? null);
    await (runtime.fills.get(own.account.public_key) ?? usualFill)(tree);
    return own.account;
  });
}

/** Its clients go with it. That ends their deliveries, and the moves that were asked of them. */
export async function deleteAccount(runtime: Runtime, accountId: number): Promise<void> {
  await runtime.directory.writeTree(await runtime.directory.get(accountId), async (tree) =>
    removeAccounts(tree, [...(await tree.belowOwn()), tree.own]),
  );
  await runtime.waits.review();
}
