import { Command } from 'commander';
import { UserError } from '../values/errors.js';
import { quote } from '../values/text.js';
import { accountOption, clientFor, findAccount, withServerOptions, type RemoteFlags } from './remote.js';

function toField(argument: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(argument) ?? [];
  if (name === undefined || value === undefined)
    throw new UserError(`Expected a field as name=value, received ${quote(argument)}.`);
  return [name, value];
}

async function call(type: string, fields: string[], flags: RemoteFlags & { account: string }): Promise<void> {
  const client = clientFor(flags);
  const { api_id, secret_key } = await findAccount(client, flags.account);
  const envelope = Object.entries({ api_id, secret_key, type, ...(flags.json && { format: 'json' }) });
  const { text, reason } = await client.send(
    'POST',
    '/api',
    new URLSearchParams([...fields.map(toField), ...envelope]),
  );
  console.log(text.trimEnd());
  if (reason !== undefined) throw new UserError(reason);
}

export const callCommand = (): Command =>
  withServerOptions(
    new Command('call')
      .description('call a legacy method and print the reply; exits with 1 on an error')
      .argument('<method>', 'such as Recur')
      .argument('[fields...]', 'such as amount=9.99 recur.interval=30')
      .addOption(accountOption()),
  ).action(call);
