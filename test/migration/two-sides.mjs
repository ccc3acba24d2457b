import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cutover, verify } from '../../dist/src/index.js';
import { scratchFolder } from '../support/databases.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { allOf, modernVisa, openShop, request } from '../support/shop.mjs';

/** A legacy account and an empty modern one, on the same day. */
export async function twoSides(emulator, options = {}) {
  const [old, target] = [await openShop(emulator, options), await openShop(emulator, { time_zone: options.time_zone })];
  const out = scratchFolder();
  const files = { requests: join(out, 'requests.jsonl'), methods: join(out, 'methods.csv') };
  const card = (await target.v1('POST', '/cards', modernVisa)).id;

  async function servers() {
    const { now, time_zone } = await old.state();
    const modern = { to: target.urls.modern, to_key: target.secret_key };
    return { from: old.urls.legacy, ...old.authentication, ...modern, now, time_zone };
  }

  const sides = {
    old,
    target,
    card,
    files,
    servers,
    /** Writes the requests, and a methods file that gives each the saved card. Resolves to the requests. */
    async export(migration = {}) {
      await old.migrate({ out, ...migration });
      const requests = readFileSync(files.requests, 'utf8').trim().split('\n').map(JSON.parse);
      sides.setMethods(Object.fromEntries(requests.map(({ reference }) => [reference, card])));
      return requests;
    },
    setMethods: (methods) =>
      writeFileSync(files.methods, ['recurring_id,method', ...Object.entries(methods)].join('\n')),
    preview: async (more) => cutover({ ...files, ...(await servers()), ...more }),
    execute: (more) => sides.preview({ execute: true, ...more }),
    verify: async (more) => verify({ requests: files.requests, ...(await servers()), ...more }),
    advance: (days) => Promise.all([old.advance({ days }), target.advance({ days })]),
    recurringCharges: async () =>
      (await target.v1('GET', '/recurring/charges?page_size=1000&order_by=created')).results,
    /** As a home-made script would. */
    send: (body, changes = {}) =>
      target.v1('POST', '/recurring/charges', {
        ...body,
        method: card,
        ...changes,
        schedule: { ...body.schedule, ...changes.schedule },
      }),
    /** Both servers' payments, as `billingOf` writes them. */
    async billing() {
      const { results } = await target.v1('GET', '/transactions?page_size=10000');
      const modern = results
        .filter(({ status }) => status !== 'FAILED')
        .map(({ reference, created, amount }) => `${reference} ${created.slice(0, 10)} ${(amount / 100).toFixed(2)}`);
      return [...(await billingOf(old)), ...modern].sort();
    },

    /**
     * URLs that lead to the two servers through `meddle({ name, body, pass, response })`. A name is a legacy method or
     * such as `POST /recurring/charges`. It resolves to the reply, to `'lost'`, or to nothing to pass the call on.
     */
    async through(meddle) {
      const { origin } = new URL(old.urls.legacy);
      const { url } = await startReceiver(async ({ method, path, headers, body }, response) => {
        const name = path === '/api' ? /<type>(\w+)/.exec(body)[1] : `${method} ${path.slice(3).split('?')[0]}`;
        const sent = { 'content-type': headers['content-type'] ?? '', authorization: headers.authorization ?? '' };
        const pass = (changed = body) => request(origin + path, { method, headers: sent, body: changed || undefined });
        const reply = (await meddle({ name, body, pass, response })) ?? (await pass());
        if (reply === 'lost') response.destroy();
        else response.writeHead(reply.status, reply.send).end(reply.text);
      });
      return { from: `${url}/api`, to: `${url}/v1` };
    },

    /** Runs a cutover that dies as it is about to make this call. */
    async executeUntil(lastCall) {
      const { promise: died, resolve } = withResolvers();
      const urls = await sides.through(({ name }) => (name === lastCall ? (resolve(), never()) : undefined));
      await Promise.race([died, sides.execute({ ...urls, limit: 1 })]);
    },
  };
  return sides;
}

export const never = () => new Promise(() => undefined);

export function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

/** Such as `['1000 2030-01-15 10.00']`. */
export const billingOf = async (shop) =>
  (await allOf(shop, 'Charge', { status: 'ok' }))
    .map(({ recurring_id, date, amount }) => `${recurring_id} ${date.slice(0, 10)} ${amount}`)
    .sort();

/** Such as `{ 1000: 'moved' }`. */
export const outcomesOf = ({ subscriptions }) =>
  Object.fromEntries(subscriptions.map(({ recurring_id, outcome }) => [recurring_id, outcome]));

/** An account that will bill as this one would if it were left alone. */
export async function twinOf(emulator, shop) {
  const twin = await openShop(emulator);
  await twin.restore(await shop.snapshot());
  return twin;
}
