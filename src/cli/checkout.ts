import { Command, Option } from 'commander';
import type { Checkout } from '../library/types.js';
import { wholeNumber } from './options.js';
import { printJson, printRecord, printTable } from './print.js';
import { accountOption, clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

type Flags = RemoteFlags & { account: string };

async function post(flags: Flags, route: string, body: object): Promise<void> {
  const client = clientFor(flags);
  const { client_id } = await findAccount(client, flags.account);
  printRecord(await client.control('POST', `/${client_id}${route}`, body), flags);
}

async function list(flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const checkouts = await client.list<Checkout>(`/${(await findAccount(client, flags.account)).client_id}/checkouts`);
  if (flags.json) return printJson({ results: checkouts, total: checkouts.length });
  const columns = ['status', 'amount', 'charge_id', 'recurring_id', 'redirect'] as const;
  printTable([[...columns], ...checkouts.map((checkout) => columns.map((name) => checkout[name] ?? ''))]);
}

const ANSWERS = {
  approve: 'approve one as its buyer',
  abandon: 'give one up as its buyer',
  fail: 'approve one, and have the payment refused',
};

export function checkoutCommand(): Command {
  const checkout = new Command('checkout').description('answer PayPal checkouts, and change profiles at PayPal');
  const add = (name: string, description: string) =>
    withRemoteOptions(checkout.command(name).description(description).addOption(accountOption()));

  add('list', "list an account's checkouts").action(list);
  for (const [buyer, description] of Object.entries(ANSWERS)) {
    add(buyer, description)
      .argument('[redirect]', 'its URL or token (default: the newest that waits)')
      .action((redirect: string | undefined, flags: Flags) => post(flags, '/checkout', { buyer, redirect }));
  }
  add('profile', "show or change a subscription's profile, which decides its next payment")
    .option('--recurring-id <id>', 'the subscription (default: the newest that PayPal bills)')
    .addOption(new Option('--status <status>', 'Cancelled fails it').choices(['Active', 'Suspended', 'Cancelled']))
    .option('--failed-payments <count>', 'any above 0 fails it', wholeNumber(0, 1000))
    .action((flags: Flags & { recurringId?: string; status?: string; failedPayments?: number }) => {
      const { recurringId: recurring_id, status, failedPayments: failed_payments } = flags;
      return post(flags, '/profile', { recurring_id, status, failed_payments });
    });
  return checkout;
}
