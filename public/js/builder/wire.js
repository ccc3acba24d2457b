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

/** The outcome's fields are named as in the request journal. */
export async function sendLegacy(body) {
  const start = performance.now();
  const response = await fetch('api', {
    method: 'POST',
    body,
    headers: { ...FROM_CONSOLE, 'content-type': contentTypeOf(body) },
  }).catch((cause) => {
    throw new Error('No reply came. A lost_reply fault may have struck, or the emulator has stopped.', { cause });
  });
  const reply = await response.text();
  const numberIn = (name) => new RegExp(`\\b${name}(?:>|":"?)(\\d+)`).exec(reply)?.[1];
  return {
    reply,
    http_status: response.status,
    reason: response.headers.get('x-emulator-reason'),
    recurring_id: numberIn('response_code') && numberIn('recurring_id'),
    redirect: /\bredirect(?:>|":")(http[^<"]+)/.exec(reply)?.[1].replaceAll('\\/', '/'),
    milliseconds: Math.round(performance.now() - start),
  };
}
