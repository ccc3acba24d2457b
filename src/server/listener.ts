import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import type { Express } from 'express';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';

const DRAIN_MS = 2_000;
/** Most of those who have closed their half have gone, so they are not waited for as long. */
const HALF_CLOSED_DRAIN_MS = 100;

export interface Address {
  host: string;
  port: number;
  /** PEM text. */
  tls?: { cert: string | Buffer; key: string | Buffer };
}

export interface Listener {
  url: string;
  /** Refuses new connections, and gives the open requests a moment to finish. */
  close(): Promise<void>;
}

/**
 * Express swaps the prototype of every request and response, which slows all the code that touches them
 * afterwards. These are born with the right one, so the swap does nothing.
 */
function messageClassesFor(app: Express): http.ServerOptions {
  class IncomingMessage extends http.IncomingMessage {}
  class ServerResponse<Request extends http.IncomingMessage> extends http.ServerResponse<Request> {}
  app.request = Object.setPrototypeOf(IncomingMessage.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(ServerResponse.prototype, app.response) as Express['response'];
  return { IncomingMessage, ServerResponse };
}

function createServer(app: Express, tls: Address['tls']): http.Server {
  const classes = messageClassesFor(app);
  try {
    return tls ? https.createServer({ ...tls, ...classes, allowHalfOpen: true }, app) : http.createServer(classes, app);
  } catch (error) {
    throw new UserError(`The TLS certificate and key must be a matching pair in PEM form: ${messageOf(error)}`);
  }
}

/**
 * Node drops the reply to a client that closes its half of the socket after sending, as `nc` and some hand-written
 * clients do. The switch for that is old and undocumented, and a test holds it. Returns the sockets in that state.
 */
function answerHalfClosed(server: http.Server): Set<Socket> {
  const sockets = new Set<Socket>();
  Object.assign(server, { httpAllowHalfOpen: true });
  server.on(server instanceof https.Server ? 'secureConnection' : 'connection', (socket: Socket) => {
    socket.once('end', () => sockets.add(socket)).once('close', () => sockets.delete(socket));
  });
  return sockets;
}

function explain(error: NodeJS.ErrnoException, { host, port }: Address): UserError {
  if (error.code === 'EADDRINUSE')
    return new UserError(`Port ${port} on ${host} is in use. Choose another, or 0 for any free one.`);
  return new UserError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
}

export async function listen(app: Express, address: Address): Promise<Listener> {
  const server = createServer(app, address.tls);
  const halfClosed = answerHalfClosed(server);
  // Node would invite every body at once. `bodyReader` invites only one that it will take.
  server.on('checkContinue', app);
  // Longer than clients keep an idle connection, so that it is never we who close one that they are about to reuse.
  server.keepAliveTimeout = 65_000;
  await once(server.listen(address.port, address.host), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw explain(error, address);
  });

  const host = address.host === '0.0.0.0' || address.host === '::' ? 'localhost' : address.host;
  const { port } = server.address() as AddressInfo;
  return {
    url: `${address.tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${port}`,
    async close() {
      const closeIdle = setInterval(() => server.closeIdleConnections(), 10);
      const closeHalves = setInterval(() => halfClosed.forEach((socket) => socket.destroy()), HALF_CLOSED_DRAIN_MS);
      const closeAll = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(closeIdle);
      clearInterval(closeHalves);
      clearTimeout(closeAll);
    },
  };
}
