import { mkdir } from 'node:fs/promises';
import { isPlainObject } from '../values/json.js';
import type { Account } from './account.js';
import type { Client } from './client.js';
import { EmulatorError } from './error.js';
import { modernReply, sendModern } from './modern-call.js';
import type { AccountState, MigrationResult } from './types.js';

/** On the wire it would be left out, and the call would then concern other subscriptions. */
function unlessIdIsLost<T>(fields: T): T {
  if (!isPlainObject(fields) || !('recurring_id' in fields) || fields.recurring_id !== undefined) return fields;
  throw new TypeError(
    'recurring_id is undefined, as it is after a declined Recur. To name no subscription, leave it out.',
  );
}

export function accountHandle(client: Client, { client_id, api_id, secret_key, public_key }: AccountState): Account {
  const path = `/${client_id}`;
  const ask = <T>(method: string, route: string, body?: unknown) => client.control<T>(method, path + route, body);
  const tell = async (method: string, route: string, body?: unknown) => void (await ask(method, route, body));
  const list = async <T>(name: string, filters?: object) => client.list<T>(`${path}/${name}`, unlessIdIsLost(filters));

  async function call<Reply>(type: string, request: object = {}): Promise<Reply> {
    const response = await client.send('POST', '/api', {
      ...request,
      authentication: { api_id, secret_key },
      type,
      format: 'json',
    });
    const reply = client.parse<Reply & { error?: number }>(response);
    if (reply.error === undefined) return reply;
    throw new EmulatorError(
      `${type} failed with error ${reply.error}: ${response.reason}`,
      response.status,
      reply.error,
    );
  }

  /** Another emulator has accounts with the same `client_id`s. */
  async function requireNeighbour(other: Account): Promise<void> {
    if (typeof other?.client_id !== 'number') throw new TypeError('compare needs the account that the port ran on.');
    const here = await client.control<AccountState>('GET', `/${other.client_id}`);
    if (here.public_key !== other.public_key) throw new TypeError('compare needs two accounts of the same emulator.');
  }

  return {
    client_id,
    api_id,
    secret_key,
    public_key,
    urls: { legacy: `${client.url}/api`, modern: `${client.url}/v1`, console: `${client.url}/#${path}` },
    call,
    async attempt(method, request) {
      const reply = await call<{ reason?: string }>(method, request);
      return { ...reply, declined: reply.reason !== undefined } as never;
    },
    modern: async (verb: string, route: string, fields?: object) =>
      modernReply(client, await sendModern(client, secret_key, verb, route, fields)),
    advance: (move) => ask('POST', '/clock', move),
    state: () => ask('GET', ''),
    notifications: (filters) => list('notifications', filters),
    resend: (id) => ask('POST', `/notifications/${id}/resend`),
    emails: (filters) => list('emails', filters),
    requests: (filters) => list('requests', filters),
    clearRequests: () => tell('DELETE', '/requests'),
    addCoupon: (coupon) => tell('POST', '/coupons', coupon),
    addFault: async (fault) => tell('POST', '/faults', unlessIdIsLost(fault)),
    clearFaults: () => tell('DELETE', '/faults'),
    checkouts: () => client.list(`${path}/checkouts`),
    approveCheckout: (redirect) => ask('POST', '/checkout', { buyer: 'approve', redirect }),
    abandonCheckout: (redirect) => ask('POST', '/checkout', { buyer: 'abandon', redirect }),
    failCheckout: (redirect) => ask('POST', '/checkout', { buyer: 'fail', redirect }),
    setProfile: async (changes) => ask('POST', '/profile', unlessIdIsLost(changes)),
    snapshot: () => ask('GET', '/snapshot'),
    restore: (snapshot) => tell('PUT', '/snapshot', snapshot),
    reset: () => tell('POST', '/reset'),
    delete: () => tell('DELETE', ''),
    async compare(ported, options) {
      await requireNeighbour(ported);
      return ask('POST', '/compare', { ...options, ported: ported.client_id });
    },
    translate: (method: string, request?: object) => ask('POST', '/translate', { method, request }),
    async migrate(request) {
      if (typeof request?.out !== 'string') throw new TypeError('migrate needs { out }, the folder for its files.');
      const { out, ...options } = request;
      await mkdir(out, { recursive: true });
      const { files, ...result } = await ask<MigrationResult & { files: Record<string, string> }>(
        'POST',
        '/migration',
        options,
      );
      const { writeFiles } = await import('../migration/export/write-files.js');
      await writeFiles(out, files);
      return result;
    },
  };
}
