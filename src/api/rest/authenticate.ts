import type { Request } from 'express';
import type { Account } from '../../accounts/account.js';
import { digestOf, matchesDigest } from '../../accounts/keys.js';
import { isAdmitted, type Site } from '../http/exchange.js';
import { restError } from './errors.js';
import { asText, isUnset } from './fields.js';
import type { Route } from './route.js';

/** The user name of HTTP Basic. */
function keyIn({ headers }: Request): string {
  const credentials = /^Basic +(\S+)/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return Buffer.from(credentials, 'base64').toString().replace(/:.*/s, '');
}

/** @param sent The body, since a token's form may hold a `public_key`. */
export async function authenticate(
  site: Site,
  request: Request,
  route: Route | undefined,
  sent: Record<string, unknown> = {},
): Promise<Account> {
  const key = keyIn(request);
  const { directory } = site.runtime;
  const bySecret = await directory.find('secret_digest', digestOf(key));
  if (bySecret && matchesDigest(key, bySecret.secret_digest) && isAdmitted(site, bySecret)) return bySecret;
  // Anyone can read the public key in a shop's page, so it may not copy a saved method.
  const byPublicKey =
    route?.isForBrowsers && isUnset(sent.token_id)
      ? await directory.find('public_key', key || (asText(sent.public_key) ?? ''))
      : undefined;
  if (byPublicKey && isAdmitted(site, byPublicKey)) return byPublicKey;
  throw restError('not_authorized', "Send an account's secret_key as the user name of HTTP Basic authentication");
}
