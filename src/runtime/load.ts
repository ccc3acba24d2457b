import type { Account } from '../accounts/account.js';
import { UserError, within } from '../values/errors.js';
import { createAccount, type Fill, type NewAccount } from './account-lifecycle.js';
import type { Runtime } from './runtime.js';

/** An account that a `--load` file describes. */
export interface Loadable {
  /** Where it stands, for messages. */
  place: string;
  settings: NewAccount & Pick<Account, 'api_id' | 'secret_key'>;
  fill: Fill;
}

export interface Loaded {
  account: Account;
  isNew: boolean;
}

async function load(runtime: Runtime, { place, settings, fill }: Loadable): Promise<Loaded> {
  const existing = await runtime.directory.find('api_id', settings.api_id);
  const differs = existing?.secret_key !== settings.secret_key || existing.id !== (settings.client_id ?? existing.id);
  if (existing && differs) {
    throw new UserError(
      `The database has this api_id with another secret_key or client_id. Delete account ${existing.id}, or use another database.`,
    );
  }
  const account = existing ?? (await createAccount(runtime, settings, fill));
  runtime.fills.set(account.public_key, (tree) => within(place, () => fill(tree)));
  return { account, isNew: !existing };
}

/** Makes the accounts that are missing, each whole or not at all. Those that exist keep their records. */
export function loadAccounts(runtime: Runtime, loadables: Loadable[]): Promise<Loaded[]> {
  // An account that takes the next client_id must not take one that a later account has chosen.
  const choosesNone = ({ settings }: Loadable) => Number(settings.client_id === undefined);
  return runtime.store.withLock('load', async () => {
    const loaded: Loaded[] = [];
    for (const loadable of loadables.toSorted((a, b) => choosesNone(a) - choosesNone(b)))
      loaded.push(await within(loadable.place, () => load(runtime, loadable)));
    return loaded;
  });
}
