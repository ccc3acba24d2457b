import { askForToken, storedToken } from './admin-token.js';

const BASE_PATH = '_emulator/accounts';

async function send(method, path, body, token) {
  try {
    return await fetch(BASE_PATH + path, { method, body, headers: token ? { authorization: `Bearer ${token}` } : {} });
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
