import http from 'node:http';
import https from 'node:https';
import type { Account } from '../accounts/account.js';
import { maskSecrets, messageOf } from '../values/text.js';
import { guardLookup, refusalOf } from './address-guard.js';
import type { Attempt, Delivery } from './outbox.js';

const KEPT_REPLY_BYTES = 1024;

export type Outcome = Pick<Attempt, 'ok' | 'http_status' | 'reply' | 'error'>;

export interface PostOptions {
  allowedHosts: readonly string[] | undefined;
  timeoutMs: number;
  signal: AbortSignal;
}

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

/** Makes one attempt. It follows no redirect and reads only the start of the reply. */
export function post(delivery: Delivery, account: Account, options: PostOptions): Promise<Outcome> {
  const { url, type, body } = requestFor(delivery, account);
  const refusal = refusalOf(url, options.allowedHosts);
  if (refusal) return Promise.resolve(failure(refusal));

  return new Promise((resolve) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { 'user-agent': 'receivepay-emulator', ...(type && { 'content-type': type }) },
      // A kept-alive connection that the receiver has just closed would cost the attempt.
      agent: false,
      lookup: guardLookup(),
      signal: options.signal,
    });
    let status: number | undefined;
    let reply = Buffer.alloc(0);

    const finish = (error = 'The connection closed with no reply.') => {
      clearTimeout(timer);
      request.destroy();
      if (status === undefined) return resolve(failure(error));
      const ok = delivery.channel === 'webhook' ? status === 200 : status >= 200 && status < 300;
      // A receiver that prints its request would put the key into the outbox.
      const text = reply.toString('utf8', 0, KEPT_REPLY_BYTES);
      resolve({ ok, http_status: status, reply: maskSecrets(text, account.secret_key), error: null });
    };
    const timer = setTimeout(() => finish(`No reply within ${options.timeoutMs / 1000} seconds.`), options.timeoutMs);

    request.on('error', (error) => finish(messageOf(error)));
    request.on('response', (response) => {
      status = response.statusCode;
      response.on('data', (chunk: Buffer) => {
        reply = Buffer.concat([reply, chunk]);
        if (reply.length >= KEPT_REPLY_BYTES) finish();
      });
      response.on('close', finish);
    });
    request.end(body);
  });
}
