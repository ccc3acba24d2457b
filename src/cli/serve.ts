import { Command } from 'commander';
import type { Server } from '../server/server.js';
import { databaseOption, option, wholeNumber } from './options.js';
import { exitSoon } from './output.js';
import { addServerOptions, startFromFlags, type ServerFlags } from './server-options.js';

/** commander takes any value of a flag's variable for "yes", even `0`. */
function wantsDemo(command: Command, { demo }: ServerFlags): true | undefined {
  const isDenied =
    command.getOptionValueSource('demo') === 'env' && !/^(1|true|yes|on)$/i.test(process.env.RECEIVEPAY_DEMO ?? '');
  return (demo && !isDenied) || undefined;
}

function banner({ url, demo, loaded, runtime }: Server, { adminToken }: ServerFlags): string {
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
    ...loaded.map(
      ({ account, isNew }) =>
        `${isNew ? 'Loaded' : 'Kept as it was'}: client_id ${account.id}, api_id ${account.api_id}`,
    ),
    '',
    ...firstStep,
    '',
  ].join('\n');
}

async function serve(flags: ServerFlags, command: Command): Promise<void> {
  // Listening from before the start, so that a signal which follows the banner at once is not missed.
  const signalled = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const server = await startFromFlags({ ...flags, demo: wantsDemo(command, flags) }, process.stdout);
  console.log(banner(server, flags));
  await signalled;
  await server.close();
  server.runtime.log?.info?.('Stopped.');
  exitSoon();
}

export const serveCommand = (): Command =>
  addServerOptions(
    new Command('serve')
      .description('run the emulator')
      .addOption(
        option('--port <number>', 'the port; 0 picks a free one').argParser(wholeNumber(0, 65_535)).default(8080),
      )
      .addOption(option('--host <address>', 'the address to listen on').default('127.0.0.1'))
      .addOption(databaseOption())
      .addOption(option('--demo', 'add the demo account, and accept its keys on any host')),
    'info',
  ).action(serve);
