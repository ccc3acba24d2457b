import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import type { Address } from '../server/listener.js';
import type { Server } from '../server/server.js';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import { databaseOption, option, wholeNumber } from './options.js';

const LAST_LINES_MS = 2_000;

interface Flags {
  port: number;
  host: string;
  database: string;
  adminToken?: string;
  demo?: boolean;
  smtp?: string;
  notifyAllow?: string[];
  tlsCert?: string;
  tlsKey?: string;
  logLevel: string;
  logFormat: 'text' | 'json';
}

function readTls({ tlsCert, tlsKey }: Flags): Address['tls'] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new UserError('HTTPS needs both --tls-cert and --tls-key.');
  try {
    return { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) };
  } catch (error) {
    throw new UserError(`Cannot read the TLS files: ${messageOf(error)}`);
  }
}

/** commander takes any value of a flag's variable for "yes", even `0`. */
function wantsDemo(command: Command, { demo }: Flags): true | undefined {
  const isDenied =
    command.getOptionValueSource('demo') === 'env' && !/^(1|true|yes|on)$/i.test(process.env.RECEIVEPAY_DEMO ?? '');
  return (demo && !isDenied) || undefined;
}

function banner({ url, demo, runtime }: Server, { adminToken }: Flags): string {
  const curl = url.startsWith('https') ? 'curl -k' : 'curl';
  const token = adminToken ? ` -H "Authorization: Bearer $RECEIVEPAY_ADMIN_TOKEN"` : '';
  const firstStep = demo
    ? [
        `Demo account: client_id ${demo.id}, api_id ${demo.api_id}, secret_key ${demo.secret_key}. Subscribe a customer:`,
        '',
        `  ${curl} ${url}/api -d 'api_id=${demo.api_id}&secret_key=${demo.secret_key}&type=Recur&amount=9.99&recur.interval=30` +
          `&credit_card.card_num=4242424242424242&credit_card.name=Test+Customer&credit_card.exp_month=12&credit_card.exp_year=2099'`,
      ]
    : ['Make an account:', '', `  ${curl} -X POST ${url}/_emulator/accounts${token}`];
  return [
    `ReceivePay emulator listening on ${url}`,
    'The console is at /, the legacy API at /api and the modern API at /v1.',
    `Database: ${runtime.store.location}`,
    '',
    ...firstStep,
    '',
  ].join('\n');
}

async function serve(flags: Flags, command: Command): Promise<void> {
  const [{ startServer }, { createLog }] = await Promise.all([import('../server/server.js'), import('./log.js')]);
  const log = createLog(flags.logLevel, flags.logFormat);
  // Listening from before the start, so that a signal which follows the banner at once is not missed.
  const signalled = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const server = await startServer({ ...flags, demo: wantsDemo(command, flags), tls: readTls(flags), log });
  console.log(banner(server, flags));
  await signalled;
  await server.close();
  log.info?.('Stopped.');
  // Lines that nobody reads would keep the process alive.
  setTimeout(() => process.exit(), LAST_LINES_MS).unref();
}

export const serveCommand = (): Command =>
  new Command('serve')
    .description('run the emulator')
    .addOption(
      option('--port <number>', 'the port; 0 picks a free one').argParser(wholeNumber(0, 65_535)).default(8080),
    )
    .addOption(option('--host <address>', 'the address to listen on').default('127.0.0.1'))
    .addOption(databaseOption())
    .addOption(option('--admin-token <token>', 'protects the control API and the console; required off loopback'))
    .addOption(option('--demo', 'add the demo account, and accept its keys on any host'))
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
        .default('info'),
    )
    .addOption(option('--log-format <format>', 'how log lines are written').choices(['text', 'json']).default('text'))
    .action(serve);
