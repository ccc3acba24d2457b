import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { Command, Option } from 'commander';
import spawn from 'cross-spawn';
import type { Server } from '../server/server.js';
import { wholeNumber } from './options.js';
import { exitSoon } from './output.js';
import { printable } from './print.js';
import { addServerOptions, startFromFlags, type ServerFlags } from './server-options.js';

const PASSED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** A variable that is `undefined` is removed, so that none describes some other emulator. */
const variablesOf = ({ url, demo }: Server, { adminToken }: ServerFlags) => ({
  RECEIVEPAY_URL: url,
  RECEIVEPAY_CLIENT_ID: demo?.id.toString(),
  RECEIVEPAY_API_ID: demo?.api_id,
  RECEIVEPAY_SECRET_KEY: demo?.secret_key,
  RECEIVEPAY_PUBLIC_KEY: demo?.public_key,
  RECEIVEPAY_ADMIN_TOKEN: adminToken,
});

const CAUSES: Record<string, string> = { ENOENT: 'there is no such command', EACCES: 'it is not executable' };

/** Resolves to the status that a shell would give. */
async function statusOfRunning(program: string, args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  let child: ChildProcess | undefined;
  for (const signal of PASSED_SIGNALS) process.on(signal, () => child?.kill(signal));
  try {
    child = spawn(program, args, { env, stdio: 'inherit' });
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    return signal ? 128 + constants.signals[signal] : (code ?? 1);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    console.error(printable(`error: Cannot run ${JSON.stringify(program)}: ${CAUSES[code] ?? message}.`));
    return code === 'ENOENT' ? 127 : 126;
  }
}

async function exec(program: string, args: string[], flags: ServerFlags): Promise<void> {
  // Standard output is the command's alone.
  const server = await startFromFlags({ ...flags, host: '127.0.0.1', demo: true }, process.stderr);
  try {
    process.exitCode = await statusOfRunning(program, args, { ...process.env, ...variablesOf(server, flags) });
  } finally {
    await server.close();
    exitSoon();
  }
}

export const execCommand = (): Command =>
  addServerOptions(
    new Command('exec')
      .description('run a command with RECEIVEPAY_URL set to an emulator of its own, and exit with its status')
      .usage('[options] -- <command> [arguments...]')
      .argument('<command>', 'such as phpunit')
      .argument('[arguments...]', "the command's own")
      .passThroughOptions()
      // These two take no variable: one that was set for a shared server must not draw a test run onto it.
      .addOption(new Option('--port <number>', 'the port').argParser(wholeNumber(0, 65_535)).default(0, 'a free one'))
      .option('--database <where>', 'as for serve', ':memory:'),
    'warn',
  ).action(exec);
