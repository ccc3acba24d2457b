import { connect } from 'node:net';
import { createConnection, type ConnectionOptions } from 'mysql2/promise';
import { UserError } from '../values/errors.js';
import { isUnderLocalhost, messageOf, quote } from '../values/text.js';
import { StoreUnavailableError } from './driver.js';
import { TLS_OPTIONS, tlsOf } from './mysql-tls.js';

const CONNECT_TIMEOUT_MS = 5_000;

/** mysql2's options for reaching a server and signing in, which are passed on. */
const DRIVER_OPTIONS = `socketPath localAddress ssl compress connectTimeout enableKeepAlive keepAliveInitialDelay flags
  connectAttributes insecureAuth enableCleartextPlugin allowPublicKeyRetrieval serverPublicKey password1 password2
  password3 passwordSha1 maxAllowedPacket disableEval gracefulEnd debug trace`.split(/\s+/);

/** mysql2's options for values, statements and pools. A URL may carry them, but the store has its own way with those. */
const OVERRULED_OPTIONS = `charset charsetNumber timezone dateStrings decimalNumbers supportBigNumbers bigNumberStrings
  jsonStrings typeCast stringifyObjects noBackslashEscapes namedPlaceholders nestTables rowsAsArray multipleStatements
  pipelining maxPreparedStatements connectionLimit maxIdle idleTimeout queueLimit waitForConnections
  resetOnRelease`.split(/\s+/);

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new UserError('In a MySQL URL, a percent sign must be written %25.');
  }
}

function optionsOf(url: URL): ConnectionOptions {
  const options: ConnectionOptions = {
    host: decoded(url.hostname.replace(/^\[|\]$/g, '')),
    port: Number(url.port || 3306),
    user: decoded(url.username),
    password: decoded(url.password),
    database: decoded(url.pathname.slice(1)),
    charset: 'utf8mb4',
    connectTimeout: CONNECT_TIMEOUT_MS,
  };
  for (const [name, value] of url.searchParams) {
    if (url.searchParams.getAll(name).some((other) => other !== value)) {
      throw new UserError(`The MySQL URL gives ${quote(name)} two values.`);
    }
    if (DRIVER_OPTIONS.includes(name)) Object.assign(options, { [name]: jsonOrText(value) });
    else if (!TLS_OPTIONS.includes(name) && !OVERRULED_OPTIONS.includes(name)) {
      throw new UserError(
        `The MySQL URL has the unknown option ${quote(name)}. It takes ${TLS_OPTIONS.join(', ')}, and mysql2's connection options, such as socketPath.`,
      );
    }
  }
  // `host` stays, for a certificate to be checked against.
  if (isUnderLocalhost(url.hostname) && !options.socketPath)
    options.stream = () => connect({ host: 'localhost', port: Number(options.port), noDelay: true, keepAlive: true });
  return { ...options, ...tlsOf(url.searchParams, options) };
}

/**
 * Reads the URL, and tries it. Resolves to the options that work, as mysql2 and knex take them, and to the database's
 * `location`, which holds no password.
 */
export async function reachMysql(address: string): Promise<{ options: ConnectionOptions; location: string }> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || url.pathname.length < 2) {
    throw new UserError('A MySQL URL must look like mysql://user:password@host:3306/database.');
  }
  const [options, location] = [optionsOf(url), `mysql://${url.host}${url.pathname}`];
  const mayBePlain = url.searchParams.get('ssl-mode')?.toUpperCase() === 'PREFERRED';
  for (;;) {
    try {
      await (await createConnection(options)).end();
      return { options, location };
    } catch (error) {
      if (mayBePlain && (error as { code?: unknown }).code === 'HANDSHAKE_NO_SSL_SUPPORT') delete options.ssl;
      else throw new StoreUnavailableError(`Cannot open the database ${location}: ${messageOf(error)}`);
    }
  }
}
