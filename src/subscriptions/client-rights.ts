// Which clients a caller may reach. An `AccountTree` holds no account of another tree, so no rule here can reach one.
import type { AccountTree } from '../accounts/account-tree.js';
import type { Books } from '../accounts/books.js';
import type { ClientType } from '../accounts/settings.js';
import { LegacyError } from './errors.js';

/** The clients that each type may read, update, suspend and delete. */
const MANAGES: Record<ClientType, (tree: AccountTree, client: Books) => boolean | Promise<boolean>> = {
  end_user: () => false,
  service_provider: ({ own }, client) => client.account.parent_id === own.account.id,
  administrator: (tree, client) => client === tree.own || tree.isBelowOwn(client),
};

const manages = (tree: AccountTree, client: Books) => MANAGES[tree.own.account.client_type](tree, client);
const isEndUser = ({ own }: AccountTree) => own.account.client_type === 'end_user';

const HOW_TO_RESELL = 'To have clients, make the account with client_type service_provider or administrator.';

/** The cause is the same for an ID that is unknown and one that is somebody else's. */
export async function managedClient(tree: AccountTree, id: number, code: 1009 | 2004 = 2004): Promise<Books> {
  const client = await tree.find(id);
  if (client && (await manages(tree, client))) return client;
  throw new LegacyError(code, 'client_id is not one of the clients that this account manages.');
}

export const updatableClient = async (tree: AccountTree, id: number): Promise<Books> =>
  id === tree.own.account.id ? tree.own : managedClient(tree, id);

/** As on the real server, an end user may read itself and a service provider may not. */
export async function readableClient(tree: AccountTree, id: number): Promise<Books> {
  if (!isEndUser(tree)) return managedClient(tree, id, 1009);
  if (id === tree.own.account.id) return tree.own;
  throw new LegacyError(1002, `An end user can read only itself. ${HOW_TO_RESELL}`);
}

export async function listedClients(tree: AccountTree): Promise<Books[]> {
  if (isEndUser(tree)) throw new LegacyError(1002, `An end user cannot list clients. ${HOW_TO_RESELL}`);
  const listed: Books[] = [];
  for (const client of await tree.all())
    if (!client.account.deleted && (await manages(tree, client))) listed.push(client);
  return listed;
}

export function checkMayCreate(tree: AccountTree): void {
  if (isEndUser(tree)) throw new LegacyError(2000, `This account is an end user. ${HOW_TO_RESELL}`);
}

export function checkMayGrant({ own }: AccountTree, type: ClientType | undefined): void {
  if (type === 'service_provider' && own.account.client_type !== 'administrator')
    throw new LegacyError(2006, 'client_type 1 needs a caller whose own client_type is administrator.');
}
