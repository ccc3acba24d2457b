import type { Account } from '../../accounts/account.js';
import { matchesDigest } from '../../accounts/keys.js';
import { LegacyError } from '../../subscriptions/errors.js';
import { barTo, type Site } from '../http/exchange.js';
import type { Envelope } from './envelope.js';
import { isTree, textIn, type Tree } from './wire/tree.js';

function keyIn(tree: Tree, name: 'api_id' | 'secret_key'): string {
  return textIn(isTree(tree.authentication) && tree.authentication[name]) || textIn(tree[name]);
}

/** The envelope learns the account even if the key is wrong, so that its journal shows the refusal. */
export async function authenticate(site: Site, envelope: Envelope, tree: Tree): Promise<Account> {
  const [apiId, secretKey] = [keyIn(tree, 'api_id'), keyIn(tree, 'secret_key')];
  if (!apiId || !secretKey) throw new LegacyError(1001, 'authentication needs both api_id and secret_key.');
  const account = (envelope.account = await site.runtime.directory.find('api_id', apiId));
  if (!account || !matchesDigest(secretKey, account.secret_digest)) {
    throw new LegacyError(1001, 'No account has this api_id and secret_key.');
  }
  const bar = barTo(site, account);
  if (bar) throw new LegacyError(1001, bar);
  return account;
}

/** A body that cannot be read often still shows whose it is, and that account's journal is where they will look. */
export async function guessAccount(site: Site, body: Buffer): Promise<Account | undefined> {
  const apiId = /api_id(?:>|"\s*:\s*"|(?:\]|%5D)?=)\s*([\w.-]{1,255})/.exec(body.toString('latin1'))?.[1];
  return apiId === undefined ? undefined : site.runtime.directory.find('api_id', apiId).catch(() => undefined);
}
