// What the commands that talk to a running server share.
import type { Command } from 'commander';
import { Client } from '../library/client.js';
import { EmulatorError } from '../library/error.js';
import { Connections } from '../library/transport.js';
import type { AccountState } from '../library/types.js';
import { UserError } from '../values/errors.js';
import { isNumericId } from '../values/text.js';
import { jsonOption, option } from './options.js';

export interface RemoteFlags {
  url: string;
  adminToken?: string;
  json?: boolean;
}

export const withRemoteOptions = (command: Command): Command =>
  command
    .addOption(option('--url <url>', 'the running emulator').default('http://127.0.0.1:8080'))
    .addOption(option('--admin-token <token>', 'its admin token, if it has one'))
    .addOption(jsonOption());

export const accountOption = () => option('--account <id>', 'a client_id or an api_id').default('demo');

export const clientFor = ({ url, adminToken }: RemoteFlags): Client => new Client(url, new Connections(), adminToken);

/** A number is tried as a `client_id` first. */
export async function findAccount(client: Client, id: string): Promise<AccountState> {
  try {
    if (isNumericId(id)) return await client.control('GET', `/${id}`);
  } catch (error) {
    if (!(error instanceof EmulatorError && error.status === 404)) throw error;
  }
  const account = (await client.list<AccountState>('')).find(({ api_id }) => api_id === id);
  if (!account)
    throw new UserError(`No account has the client_id or api_id ${id}. "receivepay account list" shows them.`);
  return account;
}
