import http from 'node:http';
import https from 'node:https';
import { text as readText } from 'node:stream/consumers';
import { isHttpUrl, messageOf } from '../values/text.js';
import { EmulatorError } from './error.js';

const PAGE_SIZE = 1000;

export interface Response {
  status: number;
  reason: string | undefined;
  text: string;
}

/** Talks to one emulator. It is not built on `fetch`, which gives up on a clock move that takes five minutes. */
export class Client {
  readonly url: string;
  readonly #transport: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #adminToken: string | undefined;

  /** @param isOwnServer This process started it, so its certificate needs no checking. */
  constructor(url: string, { adminToken, isOwnServer }: { adminToken?: string; isOwnServer?: boolean }) {
    if (!isHttpUrl(url))
      throw new TypeError(`Expected the emulator's URL, such as http://127.0.0.1:8080, received ${url}.`);
    this.url = url.replace(/\/+$/, '');
    this.#transport = /^https/i.test(url) ? https : http;
    this.#agent = new this.#transport.Agent({
      keepAlive: true,
      timeout: 30_000,
      ...(isOwnServer && { rejectUnauthorized: false }),
    });
    this.#adminToken = adminToken;
  }

  send(method: string, path: string, body?: unknown): Promise<Response> {
    const isForm = body instanceof URLSearchParams;
    const headers = {
      'content-type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
      ...(this.#adminToken && { authorization: `Bearer ${this.#adminToken}` }),
    };
    return new Promise((resolve, reject) => {
      const fail = (cause: unknown) =>
        reject(new Error(`No reply from the emulator at ${this.url}: ${messageOf(cause)}`, { cause }));
      const request = this.#transport.request(this.url + path, { method, headers, agent: this.#agent }, (response) => {
        const reason = response.headers['x-emulator-reason']?.toString();
        readText(response).then((text) => resolve({ status: response.statusCode ?? 0, reason, text }), fail);
      });
      request.on('error', fail).end(isForm ? body.toString() : JSON.stringify(body));
    });
  }

  parse<T>({ status, text }: Response): T {
    try {
      return JSON.parse(text) as T;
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
  async list<T>(path: string): Promise<T[]> {
    const all: T[] = [];
    for (;;) {
      const { results } = await this.control<{ results: T[] }>(
        'GET',
        `${path}?offset=${all.length}&limit=${PAGE_SIZE}`,
      );
      all.push(...results);
      if (results.length < PAGE_SIZE) return all;
    }
  }

  close(): void {
    this.#agent.destroy();
  }
}
