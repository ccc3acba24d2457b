import { isIPv6 } from 'node:net';
import type { Request } from 'express';

const firstIn = (header: string | undefined) => header?.split(',')[0]?.trim();

const originOf = (scheme: string, host: string | undefined) =>
  host && URL.canParse(`${scheme}://${host}`) ? new URL(`${scheme}://${host}`).origin : undefined;

/**
 * Where a browser finds this server: at `--public-url`, or else where the caller found it. A caller who lies in a
 * header misleads nobody else, since the URL is worked out anew for each reply.
 */
export function publicUrlOf(request: Request): string {
  const { publicUrl } = request.app.locals as { publicUrl?: string };
  if (publicUrl !== undefined) return publicUrl;
  const forwarded = firstIn(request.get('x-forwarded-proto'))?.toLowerCase();
  const scheme = forwarded === 'https' || forwarded === 'http' ? forwarded : request.protocol;
  const { localAddress = '', localPort } = request.socket;
  return (
    originOf(scheme, firstIn(request.get('x-forwarded-host'))) ??
    originOf(scheme, request.headers.host) ??
    `${scheme}://${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`
  );
}
