import { startEmulator } from '../../dist/src/index.js';
import { DATABASES } from './databases.mjs';

export const visa = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: '12', exp_year: '2099', cvv: '123' };
export const cardNumbered = (card_num) => ({ ...visa, card_num });
export const DECLINED = '4000000000000002';
export const DECLINED_LATER = '4000000000000341';

export const modernVisa = {
  type: 'card',
  number: '4242424242424242',
  exp_month: 12,
  exp_year: 2099,
  name: 'Ada Tester',
};

/** Resolves to the status, the headers, the text and, if it is JSON, the body. */
export async function request(url, { json, ...options } = {}) {
  const headers = { ...(json !== undefined && { 'content-type': 'application/json' }), ...options.headers };
  const response = await fetch(url, { redirect: 'manual', body: JSON.stringify(json), ...options, headers });
  const text = await response.text();
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

export const basicAuth = (key) => ({ authorization: `Basic ${Buffer.from(`${key}:`).toString('base64')}` });

/** The library's handle on an account, with raw access to the three APIs and shortcuts for the usual calls. */
export function asShop(emulator, account) {
  const { api_id, secret_key, client_id, urls } = account;
  const shop = {
    ...account,
    authentication: { api_id, secret_key },
    /** A legacy call whose errors are returned, not thrown. */
    legacy: async (type, fields) =>
      (await request(urls.legacy, { method: 'POST', json: { api_id, secret_key, type, format: 'json', ...fields } }))
        .body,
    rest: (method, path, json) => request(urls.modern + path, { method, json, headers: basicAuth(secret_key) }),
    /** A modern call that must succeed. Resolves to its body. */
    async v1(method, path, json) {
      const { status, body, text } = await shop.rest(method, path, json);
      if (status !== 200) throw new Error(`${method} ${path} answered ${status}: ${text}`);
      return body;
    },
    control: (method, path, json) =>
      request(`${emulator.url}/_emulator/accounts/${client_id}${path}`, { method, json }),
    /** Resolves to the `recurring_id`. */
    subscribe: async (recur = {}, fields = {}) =>
      (
        await account.call('Recur', {
          amount: '10.00',
          credit_card: visa,
          ...fields,
          recur: { interval: 30, ...recur },
        })
      ).recurring_id,
    recurring: async (recurring_id) => (await account.call('GetRecurring', { recurring_id })).recurring,
  };
  return shop;
}

/** An account whose clock stands at 09:00 UTC on 15 January 2030, unless the options say otherwise. */
export const openShop = async (emulator, options = {}) =>
  asShop(emulator, await emulator.createAccount({ now: '2030-01-15T09:00:00Z', ...options }));

/** Every record of a legacy list, such as `allOf(shop, 'Charge')`, oldest first. */
export async function allOf(shop, kind, filters = {}) {
  const name = kind.toLowerCase();
  const records = [];
  for (;;) {
    const page = await shop.call(`Get${kind}s`, { sort: 'date', sort_dir: 'asc', ...filters, offset: records.length });
    if (page.results === 0) return records;
    records.push(...page[`${name}s`][name]);
  }
}

/** The successful charges, such as `['2030-01-15 10.00']`. */
export const paymentsOf = async (shop, recurring_id) =>
  (await allOf(shop, 'Charge', { recurring_id, status: 'ok' })).map(
    ({ date, amount }) => `${date.slice(0, 10)} ${amount}`,
  );

const shared = new Map();

/** One emulator per database serves all tests, which accounts keep apart. */
export function sharedEmulator(database) {
  if (!shared.has(database))
    shared.set(
      database,
      database.create().then((where) => startEmulator({ database: where })),
    );
  return shared.get(database);
}

export async function closeSharedEmulators() {
  for (const emulator of shared.values()) await (await emulator).close();
  shared.clear();
}

/** Runs a suite on each database. `site.emulator` and `site.openShop()` are ready when its tests run. */
export function describeOnEachDatabase(title, defineTests) {
  for (const database of DATABASES) {
    describe(`${title}, on ${database.name}`, () => {
      const site = { database, openShop: (options) => openShop(site.emulator, options) };
      before(async () => {
        site.emulator = await sharedEmulator(database);
      });
      defineTests(site);
    });
  }
}
