import { lookup, type LookupAddress } from 'node:dns';
import { BlockList, isIP, isIPv4, type LookupFunction } from 'node:net';
import { isUnderLocalhost } from '../values/text.js';

/** Cloud machines keep their credentials behind link-local addresses, and one provider behind a fixed IPv6 one. */
const barred = new BlockList();
barred.addSubnet('169.254.0.0', 16, 'ipv4');
barred.addSubnet('fe80::', 10, 'ipv6');
barred.addSubnet('64:ff9b::a9fe:0', 112, 'ipv6');
barred.addAddress('fd00:ec2::254', 'ipv6');

export const isLinkLocal = (address: string): boolean =>
  isIP(address) !== 0 && barred.check(address.replace(/%.*/, ''), isIP(address) === 6 ? 'ipv6' : 'ipv4');

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[|\]$/g, '');
  return name === 'localhost' || isUnderLocalhost(name) || name === '::1' || (isIPv4(name) && name.startsWith('127.'));
}

/** Whether a URL fits one of `example.com`, `*.example.com` or `localhost:3000`. */
function isListed({ hostname, port, protocol }: URL, allowedHosts: readonly string[]): boolean {
  const names = [hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  return allowedHosts.some((allowed) => {
    const pattern = allowed.toLowerCase();
    return names.some((name) => (pattern.startsWith('*.') ? name.endsWith(pattern.slice(1)) : name === pattern));
  });
}

/** Why nothing may be sent to this URL, as far as that shows before its name is resolved. */
export function refusalOf(url: URL, allowedHosts: readonly string[] | undefined): string | undefined {
  if (isLinkLocal(url.hostname.replace(/^\[|\]$/g, ''))) return `${url.hostname} is a link-local address.`;
  if (allowedHosts && !isListed(url, allowedHosts)) return `${url.host} is not among the hosts of --notify-allow.`;
  return undefined;
}

const LOOPBACK = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
];

/** Checks the very addresses that the socket will use, so a name cannot change between the check and the connection. */
export const guardLookup =
  (resolve: typeof lookup = lookup): LookupFunction =>
  (hostname, options, done) => {
    const check = (error: Error | null, addresses?: LookupAddress[]) => {
      const first = addresses?.[0];
      if (error || !first) return done(error ?? new Error(`${hostname} has no address.`), []);
      if (addresses.some(({ address }) => isLinkLocal(address))) {
        return done(new Error(`${hostname} resolves to a link-local address.`), []);
      }
      return options.all ? done(null, addresses) : done(null, first.address, first.family);
    };
    if (isUnderLocalhost(hostname)) process.nextTick(check, null, LOOPBACK);
    else resolve(hostname, { ...options, all: true }, check);
  };
