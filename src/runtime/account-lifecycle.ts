import { seedDemo } from '../../seeds/demo.js';
import type { Account, AccountSettings, Origin } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { newClock } from '../accounts/clock.js';
import { requests } from '../accounts/journal.js';
import { DEMO_KEYS, digestOf, newApiId, newPublicKey, newSalt, newSecretKey } from '../accounts/keys.js';
import { openMerchant } from '../billing/merchant.js';
import { createGateway } from '../subscriptions/gateways.js';
import type { Instant } from '../values/instant.js';
import { RECORD_TABLES } from './record-tables.js';
import type { Runtime } from './runtime.js';

export type NewAccount = Partial<
  Omit<AccountSettings, 'salt'> & Pick<Account, 'name' | 'email' | 'api_id' | 'secret_key'>
> & {
  /** Stops the clock at this instant. Without it, the clock follows real time. */
  now?: Instant;
};

const isDemo = (account: Account): boolean =>
  account.api_id === DEMO_KEYS.api_id && account.secret_key === DEMO_KEYS.secret_key;

async function addFirstRecords(books: Books): Promise<void> {
  openMerchant(books);
  createGateway(books, { type: 'test', alias: 'Test processor', enabled: true });
  if (isDemo(books.account)) await seedDemo(books);
}

const withDefaults = (chosen: Partial<AccountSettings>): AccountSettings => ({
  dialect: chosen.dialect ?? 'receivepay',
  time_zone: chosen.time_zone ?? 'UTC',
  timezone: chosen.timezone ?? 'UTC',
  failures_allowed: chosen.failures_allowed ?? 1,
  open_ended_days: chosen.open_ended_days ?? 730,
  holds_deliveries: chosen.holds_deliveries ?? false,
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
    origin: JSON.stringify({ settings, now } satisfies Origin),
    filling_since: null,
    generation: 0,
    ...newClock(now, settings.time_zone),
    last_ids: {},
    tallies: {},
    faults: [],
  };
}

export const createAccount = (runtime: Runtime, options: NewAccount): Promise<Account> =>
  runtime.directory.create(accountValues(options), addFirstRecords);

/** A database with no accounts gets the demo account. `isDemanded` adds it to any database that lacks it. */
export function provideDemo(runtime: Runtime, isDemanded: boolean): Promise<Account | undefined> {
  return runtime.store.withLock('demo account', async () => {
    const existing = await runtime.directory.find('api_id', DEMO_KEYS.api_id);
    if (existing) return isDemo(existing) ? existing : undefined;
    const isWanted = isDemanded || (await runtime.directory.list(0, 1)).total === 0;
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
}

async function clearEverything(books: Books): Promise<void> {
  await clearRecords(books);
  await books.removeWhere(requests);
  delete books.account.last_ids[requests.name];
}

/** Replaces an account's records between two clock moves. None of its old messages is sent afterwards. */
export async function replaceRecords<T>(
  runtime: Runtime,
  accountId: number,
  replace: (books: Books) => Promise<T>,
): Promise<T> {
  const result = await runtime.timekeeper.whileStill(accountId, () => runtime.directory.write(accountId, replace));
  runtime.courier.interrupt();
  return result;
}

export async function resetAccount(runtime: Runtime, accountId: number): Promise<Account> {
  await runtime.journal.write(accountId);
  return replaceRecords(runtime, accountId, async (books) => {
    const { account } = books;
    const origin = JSON.parse(account.origin) as Origin;
    const settings = withDefaults(origin.settings);
    await clearEverything(books);
    Object.assign(account, settings, newClock(origin.now, settings.time_zone), { faults: [] });
    await addFirstRecords(books);
    return account;
  });
}

/** A move that is under way ends at its next step, when it finds the account gone. */
export async function deleteAccount(runtime: Runtime, accountId: number): Promise<void> {
  await runtime.directory.remove(accountId, clearEverything);
  runtime.courier.interrupt();
}
