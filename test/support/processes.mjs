import { execFile, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = `${ROOT}dist/src/cli/main.js`;

/** The developer's own settings must not reach the commands under test. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(RECEIVEPAY_|NODE_EXTRA_CA_CERTS$)/.test(name)),
);

/** Resolves to the exit code and the output, whatever the code. */
export const run = (command, args, { env, ...options } = {}) =>
  new Promise((resolve) => {
    execFile(
      command,
      args,
      { maxBuffer: Infinity, env: { ...cleanEnv, ...env }, ...options },
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });

export const receivepay = (args, options) => run(process.execPath, [BIN, ...args], options);

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

const servers = [];

/** Runs `receivepay serve` on a free port, until the test ends. */
export async function serve(args, { env, cwd } = {}) {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args], { cwd, env: { ...cleanEnv, ...env } });
  const changes = new EventEmitter();
  let hasExited = false;
  const exit = once(child, 'close').then(([code]) => {
    hasExited = true;
    changes.emit('change');
    return code;
  });
  const server = {
    pid: child.pid,
    output: '',
    /** Resolves to the exit code. */
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exit;
    },
    /** Resolves to the match, once the output has one. */
    async prints(pattern) {
      while (!pattern.test(server.output)) {
        if (hasExited) throw new Error(`The server exited without printing ${pattern}:\n${server.output}`);
        await once(changes, 'change');
      }
      return pattern.exec(server.output);
    },
  };
  servers.push(server);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      server.output += chunk;
      changes.emit('change');
    });
  }
  [, server.url] = await server.prints(/listening on (\S+)\n/);
  return server;
}

export const killServers = () => Promise.all(servers.splice(0).map((server) => server.stop('SIGKILL')));
