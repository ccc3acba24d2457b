import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const servers = [];

/**
 * A real HTTP server that keeps what it is sent, until the test ends. `respond(post, response)` may answer in its
 * own way; if it returns a number, that is the status.
 */
export async function startReceiver(respond = () => 200) {
  const posts = [];
  const arrivals = new EventEmitter();
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const isJson = request.headers['content-type'] === 'application/json';
    const fields = isJson ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const post = { method: request.method, path: request.url, headers: request.headers, body, fields };
    posts.push(post);
    arrivals.emit('post');
    const status = await respond(post, response);
    if (typeof status === 'number') response.writeHead(status).end('OK');
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}`,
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
