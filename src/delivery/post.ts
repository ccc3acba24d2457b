import http from 'node:http';
import https from 'node:https';
import { urlToHttpOptions } from 'node:url';
import type { Account } from '../accounts/account.js';
import { ensure, merged } from '../values/collections.js';
import { maskSecrets, messageOf } from '../values/text.js';
import { guardLookup, refusalOf } from './address-guard.js';
import { urlOf, type Attempt, type Delivery } from './outbox.js';

const KEPT_REPLY_BYTES = 1024;
/** A handler may print a page and work on, so its reply is awaited whole, unless it is as long as this. */
const MAX_REPLY_BYTES = 4 * 1024 * 1024;
/** A receiver that serves one connection at a time serves nobody else while we keep ours. */
const IDLE_MS = 500;
/** Each subscription may have a URL of its own. */
const KEPT_TARGETS = 1_000;

export type Outcome = Pick<Attempt, 'ok' | 'http_status' | 'reply' | 'error'>;

export const failure = (error: string): Outcome => ({ ok: false, http_status: null, reply: null, error });

/** The account's keys join a notification only as it leaves, so they are in no snapshot. */
export const notificationFields = ({ action, payload }: Delivery, account: Account): Record<string, string> => ({
  action,
  client_id: String(account.id),
  secret_key: account.secret_key,
  ...payload,
});

/** A receiver's URL, taken apart once for all its posts. */
interface Target {
  refusal: string | undefined;
  transport: typeof http | typeof https;
  options: http.RequestOptions & { path: string };
}

function requestFor(
  delivery: Delivery,
  account: Account,
  path: string,
): { path: string; type?: string; body?: string } {
  if (delivery.channel === 'webhook') return { path, type: 'application/json', body: delivery.payload.body };

  const form = new URLSearchParams(notificationFields(delivery, account)).toString();
  if (!delivery.receiver.includes('ACT=')) return { path, type: 'application/x-www-form-urlencoded', body: form };
  // OpenGateway calls ExpressionEngine's action URLs by GET.
  return { path: path + (path.includes('?') ? '&' : '?') + form };
}

/** The receiver closed a kept connection just as we used it again. */
const STALE = Symbol('stale');

/** Posts notifications and webhooks. It keeps its connections until the signal fires, which also cuts off the posts under way. */
export class Poster {
  readonly #agents = new Map<string, http.Agent>();
  readonly #targets = new Map<string, Target>();
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly allowedHosts: readonly string[] | undefined,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => {
      clearTimeout(this.#idleTimer);
      for (const agent of this.#agents.values()) agent.destroy();
    });
  }

  /** Makes one attempt. It follows no redirect and keeps only the start of the reply. */
  async post(delivery: Delivery, account: Account): Promise<Outcome> {
    const { refusal, transport, options } = this.#targetOf(delivery);
    if (refusal) return failure(refusal);
    const { path, type, body } = requestFor(delivery, account, options.path);
    const method = body === undefined ? 'GET' : 'POST';
    const headers = { 'user-agent': 'receivepay-emulator', ...(type && { 'content-type': type }) };

    this.signal.throwIfAborted();
    for (;;) {
      const request = transport.request(merged(options, { path, method, headers })).end(body);
      const outcome = await outcomeOf(request, delivery, account);
      this.signal.throwIfAborted();
      (this.#idleTimer ??= setTimeout(() => this.#closeIdle(), IDLE_MS)).refresh();
      if (outcome !== STALE) return outcome;
      // The repeat gets a new connection, and is therefore the last.
      this.#closeIdle();
    }
  }

  #targetOf(delivery: Delivery): Target {
    const { receiver, channel } = delivery;
    if (this.#targets.size > KEPT_TARGETS) this.#targets.clear();
    return ensure(this.#targets, `${channel} ${receiver}`, () => {
      const url = new URL(urlOf(delivery));
      const { hostname: host, port, auth } = urlToHttpOptions(url);
      const transport = url.protocol === 'https:' ? https : http;
      // The channels share no connection, since OpenGateway checks no receiver's certificate and the modern API does.
      const trust = transport === https && channel === 'notification' && { rejectUnauthorized: false };
      const newAgent = () => new transport.Agent({ keepAlive: true, lookup: guardLookup(), ...trust });
      const agent = ensure(this.#agents, url.protocol + channel, newAgent);
      const options = { host, port, auth, agent, path: url.pathname + url.search };
      return { refusal: refusalOf(url, this.allowedHosts), transport, options };
    });
  }

  #closeIdle(): void {
    for (const { freeSockets } of this.#agents.values())
      for (const socket of Object.values(freeSockets).flat()) socket?.destroy();
  }
}

function outcomeOf(request: http.ClientRequest, { channel }: Delivery, account: Account) {
  return new Promise<Outcome | typeof STALE>((resolve) => {
    let status: number | undefined;
    let [reply, size] = [Buffer.alloc(0), 0];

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
        if (reply.length < KEPT_REPLY_BYTES) reply = Buffer.concat([reply, chunk]);
        if ((size += chunk.length) > MAX_REPLY_BYTES) finish();
      });
      response.on('close', finish);
    });
  });
}
