import type { AccountTree } from '../accounts/account-tree.js';
import { accountSettings, type Account, type AccountSettings } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { clockOf } from '../accounts/clock.js';
import { pick } from '../values/collections.js';
import { accountValues, addFirstRecords } from './account-lifecycle.js';

export type NewClient = Pick<Account, 'name' | 'email' | 'username'> & Partial<AccountSettings>;

/** A client takes its parent's settings, but for those given, and shares its clock. */
export async function addClient(tree: AccountTree, parent: Books, details: NewClient): Promise<Books> {
  const { salt, ...inherited } = pick(parent.account, accountSettings.keyof().options);
  const values = { ...accountValues({ ...inherited, ...details }), ...clockOf(parent.account) };
  const client = await tree.add(parent, values);
  await tree.setUsername(client, details.username);
  await addFirstRecords(client);
  return client;
}
