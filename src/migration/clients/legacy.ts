import { create } from 'xmlbuilder2';
import type { Tree } from '../../api/legacy/wire/tree.js';
import { UserError } from '../../values/errors.js';
import { decodeUnlabelled } from '../../values/saved-text.js';
import { maskSecrets, quote } from '../../values/text.js';
import { readReply, textIn } from './legacy-reply.js';
import { Refusal, Remote, type RemoteOptions } from './remote.js';

type Fields = Record<string, string | number>;

export interface LegacyClientOptions extends RemoteOptions {
  from: string;
  api_id: string;
  secret_key: string;
}

export const isUnknownMethod = (error: unknown): boolean => error instanceof Refusal && error.code === '1002';

/** A legacy server. `cancel` is the only call that changes it. */
export class LegacyClient {
  readonly #remote: Remote;
  #hasAnswered = false;
  #refusesJson = false;
  /** It asks for JSON, since the real server's XML garbles letters outside Latin-1. This server gave XML all the same. */
  gaveXml = false;

  constructor(private readonly options: LegacyClientOptions) {
    this.#remote = new Remote(options.from, 'source', options);
  }

  get name(): string {
    return this.#remote.name;
  }

  get(method: `Get${string}`, fields: Fields): Promise<Tree> {
    const call = 'limit' in fields ? `${method} at offset ${fields.offset ?? 0}` : method;
    return this.#remote.persist(call, () => this.#ask(method, fields));
  }

  /** The real server notifies the shop of every cancellation, a repeated one too. So a repeat first asks `isDone`. */
  cancel(recurring_id: number, isDone: () => Promise<boolean>): Promise<void> {
    return this.#remote.persist('CancelRecurring', async (isRepeat) => {
      if (!(isRepeat && (await isDone()))) await this.#ask('CancelRecurring', { recurring_id });
    });
  }

  close(): void {
    this.#remote.close();
  }

  #requestBody(type: string, fields: Fields): string {
    const { api_id, secret_key } = this.options;
    const request = create({ version: '1.0', encoding: 'UTF-8' }).ele('request');
    const authentication = request.ele('authentication');
    // xmlbuilder2 leaves `&name;` alone, so ampersands are escaped first.
    for (const [name, key] of Object.entries({ api_id, secret_key }))
      authentication.ele(name).txt(key.replaceAll('&', '&amp;'));
    return request.ele({ type, ...(!this.#refusesJson && { format: 'json' }), ...fields }).end();
  }

  async #ask(method: string, fields: Fields): Promise<Tree> {
    const request = this.#requestBody(method, fields);
    const { status, location, body } = await this.#remote.send('POST', '', { 'content-type': 'text/xml' }, request);
    if (location) throw this.#notAnApi(`with a redirect to ${this.#quote(location)}`);
    const text = decodeUnlabelled(body);
    if (text.trim() === '' && status === 200) throw new Error('an empty reply');
    const { tree: reply, format } = readReply(text) ?? {};
    if (!reply) {
      // A gateway's reply holds its credentials.
      const shown = method === 'GetGateway' ? 'other text' : this.#quote(text.trim());
      const answer = `HTTP ${status} with ${/<(!doctype )?html/i.test(text) ? 'an HTML page' : shown}`;
      throw this.#hasAnswered ? new Error(answer) : this.#notAnApi(answer);
    }
    this.#hasAnswered = true;

    const code = textIn(reply, 'error');
    if (code === '') {
      this.gaveXml ||= format === 'xml';
      return reply;
    }
    if (code === '1006' && !this.#refusesJson) {
      this.#refusesJson = true;
      return this.#ask(method, fields);
    }
    const cause = `error ${code}, ${this.#quote(textIn(reply, 'error_text'))}`;
    // 1009 is also what a server with a passing fault of its own says.
    if (code === '1009') throw new Error(cause);
    if (code === '1001') throw new UserError(`${this.name} refused the api_id and secret_key with ${cause}.`, 422);
    throw new Refusal(`${this.name} answered ${method} with ${cause}.`, code);
  }

  /** A server may repeat what it was sent. */
  #quote(text: string): string {
    return quote(maskSecrets(text, this.options.secret_key));
  }

  #notAnApi(how: string): UserError {
    return new UserError(
      `${this.name} answered ${how}, not as the legacy API does. Its URL usually ends in /api.`,
      422,
    );
  }
}
