import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const BIN = pathOf('../dist/src/cli/main.js');

const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

function start(args) {
  const child = spawn(process.execPath, ['--require', pathOf('report-memory.cjs'), ...args]);
  running.add(child);
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], stderr]) => {
    running.delete(child);
    if (code !== 0) throw new Error(`${args.join(' ')} exited with ${code}: ${stderr}`);
    return { peakMb: (Number(/peak (\d+) KiB/.exec(stderr)[1]) * 1024) / 1e6 };
  });
  return { child, ended };
}

/** Starts a server in a process of its own. `stop` resolves to its peak memory. */
export async function startServer(args) {
  const began = performance.now();
  const { child, ended } = start(args);
  const [output] = await Promise.race([once(child.stdout, 'data'), ended]);
  const readyMs = performance.now() - began;
  child.stdout.resume();
  return { url: /listening on (\S+)/.exec(output)[1], readyMs, stop: () => (child.kill(), ended) };
}

/** With its default settings, so every request is logged. */
export const serve = (database) => startServer([BIN, 'serve', '--port', '0', '--database', database]);

export async function command(args) {
  const began = performance.now();
  const { child, ended } = start([BIN, ...args, '--json']);
  const [output, { peakMb }] = await Promise.all([text(child.stdout), ended]);
  return { ...JSON.parse(output), seconds: (performance.now() - began) / 1000, peakMb };
}
