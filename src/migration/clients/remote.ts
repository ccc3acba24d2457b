import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { guardLookup, refusalOf } from '../../delivery/address-guard.js';
import { UserError } from '../../values/errors.js';
import { isHttpUrl, messageOf, quote } from '../../values/text.js';

const TIMEOUT_MS = 60_000;
const MAX_REPLY_BYTES = 32 * 1024 * 1024;
export const RETRY_WAITS_MS = [100, 400, 1_000, 2_500];
const MAX_RETRY_AFTER_MS = 60_000;

export interface RemoteOptions {
  allowedHosts?: readonly string[];
  signal?: AbortSignal;
}

/** The server understood a call, and said no. */
export class Refusal extends UserError {
  constructor(
    message: string,
    readonly code: string,
  ) {
    super(message, 422);
  }
}

class Busy extends Error {
  readonly waitMs: number;

  constructor(status: number, { 'retry-after': after = '0' }: IncomingHttpHeaders) {
    super(`HTTP ${status}`);
    const asked = /^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
    this.waitMs = Math.min(asked || 0, MAX_RETRY_AFTER_MS);
  }
}

/** The way to somebody else's server. A `UserError` is final; any other error is worth another try. */
export class Remote {
  readonly #url: URL;
  readonly #transport: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #signal: AbortSignal | undefined;

  /** @param role What messages call the server, such as `source`. */
  constructor(url: string, role: string, { allowedHosts, signal }: RemoteOptions) {
    if (!isHttpUrl(url)) throw new UserError(`Expected the ${role}'s http or https URL, received ${quote(url)}.`);
    this.#url = new URL(url);
    const refusal = refusalOf(this.#url, allowedHosts);
    if (refusal) throw new UserError(`The ${role} cannot be read: ${refusal}`);
    this.#transport = this.#url.protocol === 'https:' ? https : http;
    this.#agent = new this.#transport.Agent({ keepAlive: true, lookup: guardLookup() });
    this.#signal = signal;
  }

  /** Without any password that the URL holds. */
  get name(): string {
    return this.#url.origin + this.#url.pathname;
  }

  /** One try. A redirect is not followed, since the keys would go with it. @param path Under the server's URL. */
  async send(method: string, path: string, headers: Record<string, string>, body?: string) {
    const url = path === '' ? this.#url : this.name.replace(/\/+$/, '') + path;
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const options = { method, headers, agent: this.#agent, signal: this.#signal, timeout: TIMEOUT_MS };
      const request = this.#transport.request(url, options, resolve);
      request.on('timeout', () => request.destroy(new Error(`no reply within ${TIMEOUT_MS / 1000} seconds`)));
      request.on('error', reject).end(body);
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_REPLY_BYTES)
        throw new UserError(`${this.name} answered with a reply of over 32 MiB.`, 422);
    }
    const status = response.statusCode ?? 0;
    if (status >= 500 || status === 429 || status === 408) throw new Busy(status, response.headers);
    return { status, location: response.headers.location, body: Buffer.concat(chunks) };
  }

  /**
   * Tries again after a network fault, a server error or a broken reply, waiting longer each time.
   * When it gives up, a call that was to change something may have.
   */
  async persist<T>(call: string, attempt: (isRepeat: boolean) => Promise<T>): Promise<T> {
    const signal = this.#signal;
    for (let tries = 1; ; tries++) {
      try {
        return await attempt(tries > 1);
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof UserError) throw error;
        const wait = RETRY_WAITS_MS[tries - 1];
        if (wait === undefined) {
          const cause = messageOf(error).trim().replace(/\.$/, '');
          throw new UserError(`${this.name} failed ${tries} times in a row on ${call}: ${cause}.`, 502);
        }
        const asked = error instanceof Busy ? error.waitMs : 0;
        await sleep(Math.max(wait, asked), undefined, { signal }).catch(() => signal?.throwIfAborted());
      }
    }
  }

  close(): void {
    this.#agent.destroy();
  }
}
