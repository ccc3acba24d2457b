import type { Request } from 'express';
import type { Account } from '../../accounts/account.js';
import { digestOf, matchesDigest } from '../../accounts/keys.js';
import { isAdmitted, type Site } from '../http/exchange.js';
import { restError } from './errors.js';
import { asText } from './fields.js';
import type { Route } from './route.js';

/** The user name of HTTP Basic. */
function keyIn({ headers }: Request): string {
  const credentials = /^Basic +(\S+)/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return Buffer.from(credentials, 'base64').toString().replace(/:.*/s, '');
}

/** @param publicKey The `public_key` of a token's form. */
export async function authenticate(
  site: Site,
  request: Request,
  route: Route | undefined,
  publicKey: unknown,
): Promise<Account> {
  const key = keyIn(request);
  const { directory } = site.runtime;
  const bySecret = await directory.find('secret_digest', digestOf(key));
  if (bySecret && matchesDigest(key, bySecret.secret_digest) && isAdmitted(site, bySecret)) return bySecret;
  const byPublicKey = route?.isForBrowsers
    ? await directory.find('public_key', key || (asText(publicKey) ?? ''))
    : undefined;
  if (byPublicKey && isAdmitted(site, byPublicKey)) return byPublicKey;
  throw restError('not_authorized', "Send an account's secret_key as the user name of HTTP Basic authentication");
}
