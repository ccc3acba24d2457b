import { readFileSync } from 'node:fs';
import { connect, isIP } from 'node:net';
import type { ConnectionOptions, SslOptions } from 'mysql2';
import { UserError } from '../values/errors.js';
import { messageOf, quote } from '../values/text.js';

/** The modes of MySQL's own clients. */
const MODES: Record<string, SslOptions | undefined> = {
  DISABLED: undefined,
  PREFERRED: { rejectUnauthorized: false },
  REQUIRED: { rejectUnauthorized: false },
  VERIFY_CA: { rejectUnauthorized: true },
  VERIFY_IDENTITY: { rejectUnauthorized: true, verifyIdentity: true },
};
const FILES = { 'ssl-ca': 'ca', 'ssl-cert': 'cert', 'ssl-key': 'key' };

export const TLS_OPTIONS = ['ssl-mode', ...Object.keys(FILES)];

function readPem(option: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UserError(`The MySQL URL's ${option} cannot be read: ${messageOf(error)}`);
  }
}

/** Given an IP address, mysql2 has Node check the certificate against "localhost", unless the socket names its host. */
const socketNaming = (host: string, { port, localAddress }: ConnectionOptions) =>
  Object.assign(connect({ host, port: Number(port), localAddress, noDelay: true, keepAlive: true }), { _host: host });

/** What a URL's `ssl-` options add to mysql2's. */
export function tlsOf(query: URLSearchParams, options: ConnectionOptions): ConnectionOptions {
  if (!TLS_OPTIONS.some((name) => query.has(name))) return {};
  if (query.has('ssl')) throw new UserError('A MySQL URL takes either ssl or the ssl- options, not both.');
  const asked = query.get('ssl-mode') ?? 'VERIFY_IDENTITY';
  const mode = asked.toUpperCase();
  if (!Object.hasOwn(MODES, mode)) {
    throw new UserError(`The MySQL URL's ssl-mode is ${quote(asked)}. Use one of ${Object.keys(MODES).join(', ')}.`);
  }
  const checks = MODES[mode];
  if (query.has('ssl-ca') && !checks?.rejectUnauthorized) {
    throw new UserError(`With ssl-mode=${mode}, nothing is checked against ssl-ca. Use VERIFY_CA or VERIFY_IDENTITY.`);
  }
  if (query.has('ssl-cert') !== query.has('ssl-key')) {
    throw new UserError('A MySQL URL takes ssl-cert and ssl-key together.');
  }
  if (!checks) return {};

  const ssl = { ...checks };
  for (const [option, name] of Object.entries(FILES)) {
    const path = query.get(option);
    if (path !== null) Object.assign(ssl, { [name]: readPem(option, path) });
  }
  const { host = '', socketPath } = options;
  return ssl.verifyIdentity && isIP(host) && !socketPath ? { ssl, stream: () => socketNaming(host, options) } : { ssl };
}
