import { EventEmitter, once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';

const servers = [];

/** For an account whose receiver hangs, so that the post stays open however slow the machine is. */
export const NEVER_TIMES_OUT = { delivery_timeout_ms: 3_600_000 };

/**
 * A real HTTP server that keeps what it is sent, until the test ends. `respond(post, response)` may answer in its
 * own way; if it returns a number, that is the status. With `tls`, a key and a certificate, it speaks HTTPS.
 */
export async function startReceiver(respond = () => 200, tls = undefined) {
  const posts = [];
  const arrivals = new EventEmitter();
  const server = (tls ? https : http).createServer({ ...tls }, async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const isJson = request.headers['content-type'] === 'application/json';
    const fields = isJson ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const post = {
      method: request.method,
      path: request.url,
      headers: request.headers,
      body,
      fields,
      at: performance.now(),
    };
    posts.push(post);
    arrivals.emit('post');
    const status = await respond(post, response);
    if (typeof status === 'number') response.writeHead(status).end('OK');
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    posts,
    /** The legacy actions and the modern event types, as they arrived. */
    actions: () => posts.map(({ fields }) => fields.action ?? fields.type),
    async until(count) {
      while (posts.length < count) await once(arrivals, 'post');
    },
  };
}

/** Their ports stay taken, or a later test's receiver could get an earlier test's notifications. */
export function closeReceivers() {
  for (const server of servers.splice(0)) {
    server.unref().on('connection', (socket) => socket.destroy());
    server.closeAllConnections();
  }
}
