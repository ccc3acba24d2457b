import type { z } from 'zod';
import type { AccountTree } from '../../../accounts/account-tree.js';
import type { Account } from '../../../accounts/account.js';
import type { Books } from '../../../accounts/books.js';
import { addClient } from '../../../runtime/clients.js';
import { listedState } from '../../../subscriptions/address.js';
import * as rights from '../../../subscriptions/client-rights.js';
import { definedIn } from '../../../values/collections.js';
import { isLongerThan, searchKey } from '../../../values/text.js';
import * as f from '../fields.js';
import { treeCommand, treeQuery } from '../method.js';
import { outcome } from '../outcomes.js';
import { CLIENT_TYPE_LABELS, clientView } from '../views/client.js';
import { countedListView, fitsAll } from '../views/common.js';

const password = f.kindOf(2003, 'at least 6 characters', (text) => (isLongerThan(text, 5) ? text : undefined), {
  isSecret: true,
});
const clientType = f.kindOf(2007, '1 for a service provider or 2 for an end user', (text) =>
  (['service_provider', 'end_user'] as const).find((type) => CLIENT_TYPE_LABELS[type].client_type_id === text),
);
/** The real server stores any other text, and shifts no date by it. */
const timezone = f.kindOf(1011, 'a code such as UM5, UTC or UP1', (text) =>
  Math.abs(Number(text)) > 23 ? undefined : text,
);

const changeFields = {
  first_name: f.optional(f.text),
  last_name: f.optional(f.text),
  company: f.clearable(f.text),
  address_1: f.optional(f.text),
  address_2: f.clearable(f.text),
  city: f.optional(f.text),
  state: f.optional(f.text),
  postal_code: f.optional(f.text),
  country: f.optional(f.listedCountry),
  phone: f.optional(f.text),
  email: f.optional(f.email),
  username: f.optional(f.text),
  password: f.optional(password),
  timezone: f.optional(timezone),
  client_type: f.optional(clientType),
};

export const NewClient = treeCommand(
  {
    ...changeFields,
    first_name: f.required(f.text, 1004),
    last_name: f.required(f.text, 1004),
    company: f.required(f.text, 1004),
    email: f.required(f.email, 1004),
    username: f.required(f.text, 1004),
    password: f.required(password, 1004),
    timezone: f.optional(f.text),
  },
  async (tree, { username, password, timezone = 'UTC', client_type = 'end_user', ...details }) => {
    rights.checkMayCreate(tree);
    rights.checkMayGrant(tree, client_type);
    const contact = definedIn({ ...details, state: listedState(details.country, details.state ?? '') });
    const identity = { name: details.company, email: details.email, username };
    const { account } = await addClient(tree, tree.own, { ...identity, contact, timezone, client_type });
    return { ...outcome(300), client_id: account.id, api_id: account.api_id, secret_key: account.secret_key };
  },
);

async function update(tree: AccountTree, client: Books, changes: z.output<z.ZodObject<typeof changeFields>>) {
  const { username, password, timezone, client_type, ...details } = changes;
  const { account } = client;
  rights.checkMayGrant(tree, client_type);
  const state = details.state && listedState(details.country ?? account.contact.country, details.state);
  const contact = { ...account.contact, ...definedIn({ ...details, state }) };
  Object.assign(account, definedIn({ contact, timezone, client_type }));
  if (username !== undefined) await tree.setUsername(client, username);
  return outcome(301);
}

export const UpdateClient = treeCommand(
  { client_id: f.required(f.id(2004), 1004), ...changeFields },
  async (tree, { client_id, ...changes }) => update(tree, await rights.updatableClient(tree, client_id), changes),
);

export const UpdateAccount = treeCommand(changeFields, (tree, changes) => update(tree, tree.own, changes));

const marking = (mark: Partial<Pick<Account, 'suspended' | 'deleted'>>, code: 302 | 303 | 304) =>
  treeCommand({ client_id: f.required(f.id(2004)) }, async (tree, { client_id }) => {
    Object.assign((await rights.managedClient(tree, client_id)).account, mark);
    return outcome(code);
  });

export const SuspendClient = marking({ suspended: true }, 302);
export const UnsuspendClient = marking({ suspended: false }, 303);
export const DeleteClient = marking({ deleted: true }, 304);

export const GetClient = treeQuery({ client_id: f.required(f.soughtId, 3002) }, async (tree, { client_id }) => ({
  client: clientView((await rights.readableClient(tree, client_id)).account),
}));

const SORTS = ['first_name', 'last_name', 'email', 'username'] as const;

export const GetClients = treeQuery(
  {
    client_id: f.idFilter,
    username: f.textFilter,
    email: f.textFilter,
    suspended: f.optional(f.flag),
    sort: f.pagingFields.sort,
    sort_dir: f.ascendingUnlessDesc,
  },
  async (tree, { sort, sort_dir, client_id, suspended, ...texts }) => {
    const fits = fitsAll({ ...texts, id: client_id, suspended });
    const clients = (await rights.listedClients(tree)).map(({ account }) => clientView(account)).filter(fits);
    const key = SORTS.find((name) => name === sort);
    if (key) {
      clients.sort(
        (a, b) => Number(searchKey(a[key]) > searchKey(b[key])) - Number(searchKey(a[key]) < searchKey(b[key])),
      );
      if (sort_dir === 'desc') clients.reverse();
    }
    return countedListView('client', clients, clients.length);
  },
);
