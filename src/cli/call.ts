import { Command } from 'commander';
import { MODERN_VERBS, sendModern } from '../library/modern-call.js';
import { UserError } from '../values/errors.js';
import { quote } from '../values/text.js';
import { accountOption, clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

export function toField(argument: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(argument) ?? [];
  if (name === undefined || value === undefined)
    throw new UserError(`Expected a field as name=value, received ${quote(argument)}.`);
  return [name, value];
}

type Flags = RemoteFlags & { account: string };
type Fields = { [name: string]: string | Fields };

/** Either one JSON object, or fields in which `method.type` and `method[type]` nest. */
function modernFields(fields: string[]): object {
  if (fields.length === 1 && fields[0]?.trimStart().startsWith('{')) {
    try {
      return JSON.parse(fields[0]) as object;
    } catch {
      throw new UserError('The body starts with {, but is not JSON.');
    }
  }
  const root = Object.create(null) as Fields;
  for (const [name, value] of fields.map(toField)) {
    const steps = name.split(/[[\].]+/).filter(Boolean);
    const leaf = steps.pop() ?? '';
    let node = root;
    for (const step of steps) {
      const child = node[step];
      node = node[step] = typeof child === 'object' ? child : (Object.create(null) as Fields);
    }
    node[leaf] = value;
  }
  return root;
}

async function callModern(verb: string, [path = '', ...fields]: string[], flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const { secret_key } = await findAccount(client, flags.account);
  const { text, reason } = await sendModern(client, secret_key, verb, path, modernFields(fields));
  if (text !== '') console.log(text);
  if (reason !== undefined) throw new UserError(reason);
}

async function callLegacy(type: string, fields: string[], flags: Flags): Promise<void> {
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
  withRemoteOptions(
    new Command('call')
      .description('call a legacy method or a /v1 route, and print the reply; exits with 1 on an error')
      .argument('<method>', 'such as Recur, or a verb such as POST')
      .argument(
        '[fields...]',
        'such as amount=9.99 recur.interval=30; after a verb, a path such as /charges comes first',
      )
      .addOption(accountOption()),
  ).action((method: string, fields: string[], flags: Flags) =>
    (MODERN_VERBS.includes(method.toUpperCase()) ? callModern : callLegacy)(method, fields, flags),
  );
