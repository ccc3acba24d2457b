// The far side of thread.ts: the emulators that the library starts, and every handle's connections.
import { parentPort } from 'node:worker_threads';
import type { Server, ServerOptions } from '../server/server.js';
import { ensure } from '../values/collections.js';
import { messageOf } from '../values/text.js';
import { Connections, type Request } from './transport.js';

const IDLE_MS = 3_000;

const servers = new Map<number, Server>();
const connections = new Map<number, Connections>();

const report = (message: Report) => parentPort?.postMessage(message);

/** Each takes the number of the handle that asks. */
const tasks = {
  async start(handle: number, options: ServerOptions): Promise<string> {
    // Loaded here, so that a program which only connects does not pay for the server.
    const { startServer } = await import('../server/server.js');
    const server = await startServer({ ...options, log: { error: (fault) => report({ fault }) } });
    servers.set(handle, server);
    return server.url;
  },

  send: (handle: number, request: Request) => ensure(connections, handle, () => new Connections()).send(request),

  async close(handle: number): Promise<void> {
    try {
      await servers.get(handle)?.close();
    } finally {
      servers.delete(handle);
      connections.get(handle)?.close();
      connections.delete(handle);
    }
  },
};

export type Tasks = typeof tasks;

export interface Order {
  id: number;
  task: keyof Tasks;
  args: unknown[];
  /** A test may set `NODE_TLS_REJECT_UNAUTHORIZED` at any time, and the thread has only a copy of the environment. */
  checksCertificates: boolean;
}

export type Report =
  | { id: number; emulators: number; result?: unknown; error?: { message: string; details: object } }
  | { fault: string }
  | { isIdle: true };

/** Such as `code` and `port`, which an error loses when it is sent as it is. */
const detailsOf = (error: unknown): object =>
  Object.fromEntries(Object.entries(error ?? {}).filter(([, value]) => ['string', 'number'].includes(typeof value)));

// The timer is on this side, because the other side's may be fake.
const idleTimer = setTimeout(() => report({ isIdle: true }), IDLE_MS);

async function carryOut({ id, task, args, checksCertificates }: Order): Promise<void> {
  process.env.NODE_TLS_REJECT_UNAUTHORIZED = checksCertificates ? '1' : '0';
  try {
    const result = await (tasks[task] as (...args: unknown[]) => Promise<unknown>)(...args);
    report({ id, emulators: servers.size, result });
  } catch (error) {
    report({ id, emulators: servers.size, error: { message: messageOf(error), details: detailsOf(error) } });
  }
  idleTimer.refresh();
}

parentPort?.on('message', (order: Order) => void carryOut(order));
