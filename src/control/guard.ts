import type { Request } from 'express';
import { digestOf, matchesDigest } from '../accounts/keys.js';
import { isLoopback } from '../delivery/address-guard.js';
import { UserError } from '../values/errors.js';

const parseUrl = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

/** With no token, the only callers are this machine's programs and the console. A web page can be neither. */
function refuseWebPages({ headers: { host = '', origin } }: Request): void {
  // A page can point a name of its own at 127.0.0.1, and then it is its own origin.
  if (!isLoopback(parseUrl(`http://${host}`)?.hostname ?? '')) {
    throw new UserError('Without --admin-token, the Host header must be localhost or a loopback address.', 403);
  }
  if (origin !== undefined && parseUrl(origin)?.host !== host.toLowerCase()) {
    throw new UserError("Without --admin-token, only the emulator's own pages may call the control API.", 403);
  }
}

export function guard(request: Request, adminToken: string | undefined): void {
  if (adminToken === undefined) return refuseWebPages(request);
  const token = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
  if (!matchesDigest(token, digestOf(adminToken))) {
    throw new UserError('This server needs its admin token, as "Authorization: Bearer TOKEN".', 401);
  }
}
