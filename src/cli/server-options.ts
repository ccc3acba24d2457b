// What `serve` and `exec` share.
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import type { Address } from '../server/listener.js';
import type { Server } from '../server/server.js';
import { UserError } from '../values/errors.js';
import { decodeSaved } from '../values/saved-text.js';
import { messageOf } from '../values/text.js';
import { option } from './options.js';

export interface ServerFlags {
  port: number;
  host: string;
  database: string;
  adminToken?: string;
  demo?: boolean;
  load?: string[];
  publicUrl?: string;
  smtp?: string;
  notifyAllow?: string[];
  tlsCert?: string;
  tlsKey?: string;
  logLevel: string;
  logFormat: 'text' | 'json';
}

export const addServerOptions = (command: Command, logLevel: string): Command =>
  command
    .addOption(
      option('--load <file>', 'make the accounts that this JSON file describes; may be repeated').argParser(
        (file, earlier: string[] = []) => [...earlier, file],
      ),
    )
    .addOption(option('--admin-token <token>', 'protects the control API and the console; required off loopback'))
    .addOption(option('--public-url <url>', "where buyers' browsers reach the server, for PayPal checkouts"))
    .addOption(option('--smtp <url>', 'send emails through this server, such as smtp://localhost:1025'))
    .addOption(
      option('--notify-allow <hosts>', 'notify only these, such as localhost:3000,*.test').argParser((list) =>
        list.split(/[\s,]+/).filter(Boolean),
      ),
    )
    .addOption(option('--tls-cert <file>', 'serve HTTPS with this PEM certificate'))
    .addOption(option('--tls-key <file>', "the certificate's PEM key"))
    .addOption(
      option('--log-level <level>', 'info logs every request')
        .choices(['info', 'warn', 'error', 'silent'])
        .default(logLevel),
    )
    .addOption(option('--log-format <format>', 'how log lines are written').choices(['text', 'json']).default('text'));

function readTls({ tlsCert, tlsKey }: ServerFlags): Address['tls'] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new UserError('HTTPS needs both --tls-cert and --tls-key.');
  try {
    return { cert: decodeSaved(readFileSync(tlsCert)), key: decodeSaved(readFileSync(tlsKey)) };
  } catch (error) {
    throw new UserError(`Cannot read the TLS files: ${messageOf(error)}`);
  }
}

export async function startFromFlags(flags: ServerFlags, logStream: NodeJS.WriteStream): Promise<Server> {
  const [{ startServer }, { createLog }] = await Promise.all([import('../server/server.js'), import('./log.js')]);
  return startServer({ ...flags, tls: readTls(flags), log: createLog(flags.logLevel, flags.logFormat, logStream) });
}
