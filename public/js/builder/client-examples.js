import { actingOn, standalone } from './example.js';

const onClient = actingOn('client', 'client_id');
const FOR_RESELLERS = 'The account must be a service provider or an administrator.';

export const clientExamples = {
  NewClient: standalone(`Makes an account under this one, with keys of its own. ${FOR_RESELLERS}`, () => ({
    first_name: 'Rita',
    last_name: 'Tester',
    company: 'Example Shop',
    email: 'rita@example.com',
    // A username can be used once on a server.
    username: `shop-${Math.random().toString(36).slice(2, 10)}`,
    password: 'not-kept',
  })),
  GetClient: onClient('Reads one client, with its keys.'),
  GetClients: standalone(`Lists clients. ${FOR_RESELLERS}`),
  UpdateClient: onClient("Changes a client's details.", { company: 'Example Shop Ltd' }),
  UpdateAccount: standalone("Changes this account's own details.", { phone: '512-555-0100' }),
  SuspendClient: onClient("Locks a client's keys. Its subscriptions are still billed."),
  UnsuspendClient: onClient("Unlocks a suspended client's keys."),
  DeleteClient: onClient("Locks a client's keys for good. Its subscriptions are still billed."),
};
