import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { create } from 'xmlbuilder2';
import { decodeUnlabelled } from '../../values/saved-text.js';
import type { Tree } from '../../api/legacy/wire/tree.js';
import { guardLookup, refusalOf } from '../../delivery/address-guard.js';
import { UserError } from '../../values/errors.js';
import { isHttpUrl, messageOf, quote } from '../../values/text.js';
import { readReply, textIn } from './reply.js';

const TIMEOUT_MS = 60_000;
const MAX_REPLY_BYTES = 32 * 1024 * 1024;
const RETRY_WAITS_MS = [100, 400, 1_000, 2_500];

export interface SourceOptions {
  from: string;
  api_id: string;
  secret_key: string;
  allowedHosts?: readonly string[];
  signal?: AbortSignal;
}

/** The source answered 1002. */
export class UnknownMethod extends UserError {}

/** A legacy server that is being read. It can be asked nothing but `Get` methods. */
export class Source {
  readonly #url: URL;
  readonly #agent: http.Agent;
  #hasAnswered = false;

  constructor(private readonly options: SourceOptions) {
    if (!isHttpUrl(options.from)) {
      throw new UserError(`Expected the source's http or https URL, received ${quote(options.from)}.`);
    }
    this.#url = new URL(options.from);
    const refusal = refusalOf(this.#url, options.allowedHosts);
    if (refusal) throw new UserError(`The source cannot be read: ${refusal}`);
    this.#agent = new (this.#url.protocol === 'https:' ? https : http).Agent({
      keepAlive: true,
      lookup: guardLookup(),
    });
  }

  /** Without any password that the URL holds. */
  get name(): string {
    return this.#url.origin + this.#url.pathname;
  }

  /** A network fault, a server error, an error page or a reply that is cut short is tried again. */
  async get(method: `Get${string}`, fields: Record<string, string | number>): Promise<Tree> {
    const { signal } = this.options;
    for (let tries = 1; ; tries++) {
      try {
        return await this.#ask(method, fields);
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof UserError) throw error;
        const wait = RETRY_WAITS_MS[tries - 1];
        if (wait === undefined) {
          const [call, cause] = [
            `${method} at offset ${fields.offset ?? 0}`,
            messageOf(error).trim().replace(/\.$/, ''),
          ];
          throw new UserError(`${this.name} failed ${tries} times in a row on ${call}: ${cause}.`, 502);
        }
        await sleep(wait);
      }
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  #requestBody(type: string, fields: Record<string, string | number>): string {
    const { api_id, secret_key } = this.options;
    const request = create({ version: '1.0', encoding: 'UTF-8' }).ele('request');
    const authentication = request.ele('authentication');
    // xmlbuilder2 leaves `&name;` alone, so ampersands are escaped first.
    for (const [name, key] of Object.entries({ api_id, secret_key }))
      authentication.ele(name).txt(key.replaceAll('&', '&amp;'));
    return request.ele({ type, ...fields }).end();
  }

  #post(body: string): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const request = (this.#url.protocol === 'https:' ? https : http).request(
        this.#url,
        {
          method: 'POST',
          headers: { 'content-type': 'text/xml' },
          agent: this.#agent,
          signal: this.options.signal,
          timeout: TIMEOUT_MS,
        },
        resolve,
      );
      request.on('timeout', () => request.destroy(new Error(`no reply within ${TIMEOUT_MS / 1000} seconds`)));
      request.on('error', reject).end(body);
    });
  }

  async #ask(method: string, fields: Record<string, string | number>): Promise<Tree> {
    const response = await this.#post(this.#requestBody(method, fields));
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_REPLY_BYTES) throw this.#notAnApi('with a reply of over 32 MiB');
    }

    const { statusCode: status = 0, headers } = response;
    if (status >= 500 || status === 429 || status === 408) throw new Error(`HTTP ${status}`);
    if (headers.location) throw this.#notAnApi(`with a redirect to ${quote(headers.location)}`);
    const text = decodeUnlabelled(Buffer.concat(chunks));
    if (text.trim() === '' && status === 200) throw new Error('an empty reply');
    const reply = readReply(text);
    if (!reply) {
      const answer = `HTTP ${status} with ${/<(!doctype )?html/i.test(text) ? 'an HTML page' : quote(text.trim())}`;
      throw this.#hasAnswered ? new Error(answer) : this.#notAnApi(answer);
    }
    this.#hasAnswered = true;

    const code = textIn(reply, 'error');
    if (code === '') return reply;
    const cause = `error ${code}, ${quote(textIn(reply, 'error_text'))}`;
    // 1009 is also what a server with a passing fault of its own says.
    if (code === '1009') throw new Error(cause);
    const what = code === '1001' ? 'refused the api_id and secret_key with' : `answered ${method} with`;
    throw new (code === '1002' ? UnknownMethod : UserError)(`${this.name} ${what} ${cause}.`, 422);
  }

  #notAnApi(how: string): UserError {
    return new UserError(
      `${this.name} answered ${how}, not as the legacy API does. Its URL usually ends in /api.`,
      422,
    );
  }
}
