import { askForToken, storedToken } from './admin-token.js';

const BASE_PATH = '_emulator/accounts';

/** It keeps the console's reads out of the server's log, and marks its calls in the request journal. */
export const FROM_CONSOLE = { 'x-emulator-source': 'console' };

async function send(method, path, body, token) {
  const headers = { ...FROM_CONSOLE, ...(token && { authorization: `Bearer ${token}` }) };
  try {
    return await fetch(BASE_PATH + path, { method, body, headers });
  } catch (cause) {
    throw new Error('The emulator does not answer. Is it still running?', { cause });
  }
}

/** Resolves to a successful response. While the server refuses the admin token, it asks for one and tries again. */
export async function controlResponse(method, path, body) {
  const token = storedToken();
  const response = await send(method, path, body, token);
  if (response.ok) return response;
  if (response.status === 401) {
    if (token === storedToken()) await askForToken({ wasRefused: token !== null });
    return controlResponse(method, path, body);
  }
  const reply = await response.json().catch(() => ({}));
  throw new Error(reply.error ?? `The server answered HTTP ${response.status}.`);
}

export async function control(method, path, fields) {
  return (await controlResponse(method, path, JSON.stringify(fields))).json();
}

export function withQuery(path, query) {
  return `${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ''))}`;
}
