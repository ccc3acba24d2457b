import type { Client } from './client.js';
import { EmulatorError, type ModernMessage } from './error.js';
import type { Response } from './transport.js';

export const MODERN_VERBS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

function withQuery(path: string, fields: object): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(fields))
    for (const value of [values].flat()) if (value != null) query.append(name, String(value));
  return query.size === 0 ? path : `${path}${path.includes('?') ? '&' : '?'}${query.toString()}`;
}

/** @param fields The body, or the query of a GET. */
export async function sendModern(
  client: Client,
  secretKey: string,
  verb: string,
  path: string,
  fields?: object,
): Promise<Response> {
  const method = String(verb).toUpperCase();
  if (!MODERN_VERBS.includes(method) || typeof path !== 'string' || !path.startsWith('/'))
    throw new TypeError(`Expected a verb and a path, such as POST /charges, received ${verb} ${path}.`);
  const url = `/v1${path.replace(/^\/v1(?=\/)/, '')}`;
  const authorization = `Basic ${Buffer.from(`${secretKey}:`).toString('base64')}`;
  return method === 'GET'
    ? client.send(method, withQuery(url, fields ?? {}), undefined, authorization)
    : client.send(method, url, method === 'DELETE' ? undefined : fields, authorization);
}

/** The reply's body, if it has one. A refusal or a decline is thrown. */
export function modernReply(client: Client, response: Response): unknown {
  const { status, text } = response;
  if (status < 400) return text === '' ? undefined : client.parse(response);
  const { messages = [] } = client.parse<{ messages?: ModernMessage[] }>(response);
  const reasons = messages.map(({ context, message }) => (context ? `${context}: ${message}` : message));
  const code = messages[0]?.code;
  throw new EmulatorError(`/v1 answered ${status} ${code}: ${reasons.join('; ') || text}`, status, code, messages);
}
