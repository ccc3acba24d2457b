import http from 'node:http';
import https from 'node:https';
import type { Account } from '../accounts/account.js';
import { ensure } from '../values/collections.js';
import { maskSecrets, messageOf } from '../values/text.js';
import { guardLookup, refusalOf } from './address-guard.js';
import type { Attempt, Delivery } from './outbox.js';

const KEPT_REPLY_BYTES = 1024;
/** A receiver that serves one connection at a time serves nobody else while we keep ours. */
const IDLE_MS = 500;

export type Outcome = Pick<Attempt, 'ok' | 'http_status' | 'reply' | 'error'>;

export const failure = (error: string): Outcome => ({ ok: false, http_status: null, reply: null, error });

/** The account's keys join a notification only as it leaves, so they are in no snapshot. */
export const notificationFields = ({ action, payload }: Delivery, account: Account): Record<string, string> => ({
  action,
  client_id: String(account.id),
  secret_key: account.secret_key,
  ...payload,
});

function requestFor(delivery: Delivery, account: Account): { url: URL; type?: string; body?: string } {
  const url = new URL(delivery.receiver);
  if (delivery.channel === 'webhook') return { url, type: 'application/json', body: delivery.payload.body };

  const form = new URLSearchParams(notificationFields(delivery, account)).toString();
  if (!delivery.receiver.includes('ACT=')) return { url, type: 'application/x-www-form-urlencoded', body: form };
  // OpenGateway calls ExpressionEngine's action URLs by GET.
  url.search += (url.search ? '&' : '') + form;
  return { url };
}

/** The receiver closed a kept connection just as we used it again. */
const STALE = Symbol('stale');

/** Posts notifications and webhooks. It keeps its connections until the signal fires, which also cuts off the posts under way. */
export class Poster {
  readonly #agents = new Map<string, http.Agent>();

  constructor(
    private readonly allowedHosts: readonly string[] | undefined,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => this.#agents.forEach((agent) => agent.destroy()));
  }

  /** Makes one attempt. It follows no redirect and reads only the start of the reply. */
  async post(delivery: Delivery, account: Account): Promise<Outcome> {
    const { url, type, body } = requestFor(delivery, account);
    const refusal = refusalOf(url, this.allowedHosts);
    if (refusal) return failure(refusal);

    for (;;) {
      this.signal.throwIfAborted();
      const request = (url.protocol === 'https:' ? https : http).request(url, {
        method: body === undefined ? 'GET' : 'POST',
        headers: { 'user-agent': 'receivepay-emulator', ...(type && { 'content-type': type }) },
        agent: this.#agentFor(url, delivery),
      });
      const outcome = await outcomeOf(request.end(body), delivery, account);
      if (outcome !== STALE) return outcome;
    }
  }

  /** The channels share no connection, since OpenGateway checks no receiver's certificate and the modern API does. */
  #agentFor({ protocol }: URL, { channel }: Delivery): http.Agent {
    return ensure(this.#agents, protocol + channel, () => {
      const options = { keepAlive: true, timeout: IDLE_MS, lookup: guardLookup() };
      if (protocol !== 'https:') return new http.Agent(options);
      return new https.Agent({ ...options, ...(channel === 'notification' && { rejectUnauthorized: false }) });
    });
  }
}

function outcomeOf(request: http.ClientRequest, { channel }: Delivery, account: Account) {
  return new Promise<Outcome | typeof STALE>((resolve) => {
    let status: number | undefined;
    let reply = Buffer.alloc(0);

    const finish = (error = 'The connection closed with no reply.') => {
      clearTimeout(timer);
      // After a whole reply this does nothing: the agent has the connection back.
      request.destroy();
      if (status === undefined) return resolve(failure(error));
      const ok = channel === 'webhook' ? status === 200 : status >= 200 && status < 300;
      // A receiver that prints its request would put the key into the outbox.
      const text = reply.toString('utf8', 0, KEPT_REPLY_BYTES);
      resolve({ ok, http_status: status, reply: maskSecrets(text, account.secret_key), error: null });
    };
    const ms = account.delivery_timeout_ms;
    const timer = setTimeout(() => finish(`No reply within ${ms / 1000} second${ms === 1000 ? '' : 's'}.`), ms);

    request.on('error', (error: NodeJS.ErrnoException) => {
      const isClosed = error.code === 'ECONNRESET' || error.code === 'EPIPE';
      if (isClosed && request.reusedSocket && status === undefined) resolve(STALE);
      finish(messageOf(error));
    });
    request.on('response', (response) => {
      status = response.statusCode;
      response.on('data', (chunk: Buffer) => {
        reply = Buffer.concat([reply, chunk]);
        // What has come whole by the next turn costs no connection.
        if (reply.length >= KEPT_REPLY_BYTES && reply.length - chunk.length < KEPT_REPLY_BYTES) setImmediate(finish);
      });
      response.on('close', finish);
    });
  });
}
