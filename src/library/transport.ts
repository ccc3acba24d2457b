import http from 'node:http';
import https from 'node:https';
import { text as readText } from 'node:stream/consumers';
import { guardLookup } from '../delivery/address-guard.js';

export interface Request {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string | Buffer | undefined;
  /** This process started the server, so its certificate needs no checking. */
  isOwnServer?: boolean;
}

export interface Response {
  status: number;
  reason: string | undefined;
  text: string;
}

export interface Transport {
  send(request: Request): Promise<Response>;
}

/** Connections to one emulator. They are not `fetch`'s, which gives up on a clock move that takes five minutes. */
export class Connections implements Transport {
  #agent: http.Agent | undefined;

  send({ method, url, headers, body, isOwnServer }: Request): Promise<Response> {
    const { Agent, request } = /^https/i.test(url) ? https : http;
    this.#agent ??= new Agent({
      keepAlive: true,
      timeout: 30_000,
      lookup: guardLookup(),
      ...(isOwnServer && { rejectUnauthorized: false }),
    });
    return new Promise((resolve, reject) => {
      request(url, { method, headers, agent: this.#agent }, (response) => {
        const reason = response.headers['x-emulator-reason']?.toString();
        readText(response).then((text) => resolve({ status: response.statusCode ?? 0, reason, text }), reject);
      })
        .on('error', reject)
        .end(body);
    });
  }

  close(): void {
    this.#agent?.destroy();
  }
}
