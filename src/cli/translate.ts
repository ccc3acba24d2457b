import { Command } from 'commander';
import type { Translation } from '../library/porting-types.js';
import { toField } from './call.js';
import { printJson, printable } from './print.js';
import { accountOption, clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

async function translate(method: string, fields: string[], flags: RemoteFlags & { account: string }): Promise<void> {
  const client = clientFor(flags);
  const { client_id } = await findAccount(client, flags.account);
  const request = new URLSearchParams([...fields.map(toField), ['type', method]]).toString();
  const translation = await client.control<Translation>('POST', `/${client_id}/translate`, { request });
  if (flags.json) return printJson(translation);

  const requests = translation.requests.map(({ method, path, body }) =>
    [`${method} /v1${path}`, body && JSON.stringify(body, null, 2)].filter(Boolean).join('\n'),
  );
  const notes = translation.notes.map((note) => `Note, ${printable(note)}`);
  console.log([...(requests.length > 0 ? requests : ['There is no request to send.']), ...notes].join('\n\n'));
}

export const translateCommand = (): Command =>
  withRemoteOptions(
    new Command('translate')
      .description('print the /v1 requests that do what a legacy call would; it changes nothing')
      .argument('<method>', 'such as Recur')
      .argument('[fields...]', 'such as amount=9.99 recur.interval=30')
      .addOption(accountOption()),
  ).action(translate);
