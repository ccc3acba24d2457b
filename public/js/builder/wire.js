import { FROM_CONSOLE } from '../core/control.js';
import { serverUrl } from '../core/route.js';

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function toElement(name, value, indent = '') {
  if (typeof value !== 'object') {
    return `${indent}<${name}>${String(value).replace(/[&<>]/g, (character) => ENTITIES[character])}</${name}>`;
  }
  const children = Object.entries(value).map(([child, inner]) => toElement(child, inner, `${indent}  `));
  return [`${indent}<${name}>`, ...children, `${indent}</${name}>`].join('\n');
}

const WRITERS = {
  xml: (request) => toElement('request', request),
  json: (request) => JSON.stringify({ ...request, format: 'json' }, null, 2),
};

export const requestBody = ({ api_id, secret_key }, type, fields, format) =>
  WRITERS[format]({ authentication: { api_id, secret_key }, type, ...fields });

/** The body is free text, so its type follows what has been typed. */
const contentTypeOf = (body) => (body.trimStart().startsWith('{') ? 'application/json' : 'text/xml');

/** Within single quotes a shell expands nothing, and only a single quote needs care. */
const shellQuote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

export const curlCommand = (body) =>
  [
    `curl -sS ${shellQuote(serverUrl('api'))}`,
    `-H ${shellQuote(`Content-Type: ${contentTypeOf(body)}`)}`,
    `--data-raw ${shellQuote(body)}`,
  ].join(' \\\n  ');

export const modernCurlCommand = ({ key, method, path, body }) =>
  [
    `curl -sS -g -X ${method} ${shellQuote(serverUrl(`v1${path}`))}`,
    `-u ${shellQuote(`${key}:`)}`,
    ...(body ? [`-H 'Content-Type: application/json'`, `--data-raw ${shellQuote(body)}`] : []),
  ].join(' \\\n  ');

/** The outcome's fields are named as in the request journal. */
async function send(url, { headers, ...request }) {
  const start = performance.now();
  const response = await fetch(url, { ...request, headers: { ...FROM_CONSOLE, ...headers } }).catch((cause) => {
    throw new Error('No reply came. A lost_reply fault may have struck, or the emulator has stopped.', { cause });
  });
  return {
    reply: await response.text(),
    http_status: response.status,
    reason: response.headers.get('x-emulator-reason'),
    milliseconds: Math.round(performance.now() - start),
  };
}

export async function sendLegacy(body) {
  const outcome = await send('api', { method: 'POST', body, headers: { 'content-type': contentTypeOf(body) } });
  const { reply } = outcome;
  const numberIn = (name) => new RegExp(`\\b${name}(?:>|":"?)(\\d+)`).exec(reply)?.[1];
  return {
    ...outcome,
    recurring_id: numberIn('response_code') && numberIn('recurring_id'),
    redirect: /\bredirect(?:>|":")(http[^<"]+)/.exec(reply)?.[1].replaceAll('\\/', '/'),
  };
}

export const sendModern = ({ key, method, path, body }) =>
  send(`v1${path}`, {
    method,
    body: body || undefined,
    headers: { authorization: `Basic ${btoa(`${key}:`)}`, 'content-type': 'application/json' },
  });
