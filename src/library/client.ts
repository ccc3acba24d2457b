import { definedIn } from '../values/collections.js';
import { isHttpUrl, messageOf } from '../values/text.js';
import { EmulatorError } from './error.js';
import type { Response, Transport } from './transport.js';

const PAGE_SIZE = 1000;

const replies = new WeakSet<object>();

function markedAsReply<T>(value: T): T {
  if (typeof value === 'object' && value !== null) replies.add(value);
  return value;
}

/** Talks to one emulator. */
export class Client {
  readonly url: string;
  readonly #transport: Transport;
  readonly #adminToken: string | undefined;

  constructor(url: string, transport: Transport, adminToken: string | undefined) {
    if (!isHttpUrl(url))
      throw new TypeError(`Expected the emulator's URL, such as http://127.0.0.1:8080, received ${url}.`);
    this.url = url.replace(/\/+$/, '');
    this.#transport = transport;
    this.#adminToken = adminToken;
  }

  /** @param authorization The default is the admin token. */
  async send(method: string, path: string, fields?: unknown, authorization?: string): Promise<Response> {
    const isForm = fields instanceof URLSearchParams;
    const headers = {
      'content-type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
      'x-emulator-source': 'library',
      ...(this.#adminToken && { authorization: `Bearer ${this.#adminToken}` }),
      ...(authorization && { authorization }),
    };
    const body = isForm ? fields.toString() : Buffer.isBuffer(fields) ? fields : JSON.stringify(fields);
    try {
      return await this.#transport.send({ method, url: this.url + path, headers, body });
    } catch (cause) {
      throw new Error(`No reply from the emulator at ${this.url}: ${messageOf(cause)}`, { cause });
    }
  }

  parse<T>({ status, text }: Response): T {
    try {
      return markedAsReply(JSON.parse(text) as T);
    } catch {
      throw new EmulatorError(`${this.url} answered HTTP ${status} with no JSON. Is it an emulator?`, status);
    }
  }

  /** @param path Under `/_emulator/accounts`. */
  async control<T>(method: string, path: string, body?: unknown): Promise<T> {
    const response = await this.send(method, `/_emulator/accounts${path}`, body);
    if (response.status === 200) return this.parse<T>(response);
    throw new EmulatorError(this.parse<{ error: string }>(response).error, response.status);
  }

  /** Every page of a list. */
  async list<T>(path: string, given: object = {}): Promise<T[]> {
    // In `advance(move).then(shop.notifications)`, a reply stands where the filters would.
    const filters = replies.has(given) || Array.isArray(given) ? {} : given;
    if ('offset' in filters || 'limit' in filters)
      throw new TypeError('A list comes whole: it takes no offset or limit.');
    const all: T[] = [];
    for (;;) {
      const query = new URLSearchParams({ ...definedIn(filters), offset: `${all.length}`, limit: `${PAGE_SIZE}` });
      const { results } = await this.control<{ results: T[] }>('GET', `${path}?${query.toString()}`);
      all.push(...results);
      if (results.length < PAGE_SIZE) return all;
    }
  }
}
