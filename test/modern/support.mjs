import { expect } from 'chai';
import { REPLY_SCHEMAS } from '../../dist/src/api/rest/reply-schemas.js';
import { REST_ROUTES } from '../../dist/src/api/rest/routes/index.js';
import { basicAuth, describeOnEachDatabase, modernVisa, request } from '../support/shop.mjs';

export const card = modernVisa;
export const bank = {
  type: 'bank',
  routing_number: '000000013',
  account_number: '1100000005',
  account_type: 'CHECKING',
};
export const cardNumbered = (number, fields) => ({ ...card, number, ...fields });
export const monthly = { start: '2030-02-01', interval_unit: 'MONTH', interval_delay: 1 };
export const signature = { mime_type: 'image/svg+xml', data: '<path d="M0 0L9 9"/>' };
export const UNKNOWN_ID = 'AAAAAAAAAAAAAAAAAAAAAA';
export const RECURRING = '/recurring/charges';

export const pathOf = (recurringCharge) => `${RECURRING}/${recurringCharge.id}`;
export const idsOf = ({ results }) => results.map(({ id }) => id);

const routeFor = (verb, url) =>
  REST_ROUTES.find(
    (route) =>
      route.verb === verb.toLowerCase() &&
      new RegExp(`^${route.path.replace(/\{\w+\}/g, '[^/]+')}/?(\\?|$)`).test(url.replace(/\/+/g, '/')),
  );

/** The schemas are strict and none allows `null`, so this finds a stray, missing or null field in any reply. */
function expectDocumentedShape(verb, path, { status, body, text }) {
  if (status === 204) return;
  const schema = REPLY_SCHEMAS[status === 200 ? routeFor(verb, path).reply : 'ModernError'];
  expect(schema.safeParse(body).error?.issues, `${verb} ${path} answered ${text}`).to.equal(undefined);
}

/** Adds shortcuts for `/v1` to a shop. Every reply that they get is held to the OpenAPI document's schemas. */
function asModernShop(plain) {
  async function rest(verb, path, json, headers) {
    const reply = await request(plain.urls.modern + path, {
      method: verb,
      json,
      headers: { ...basicAuth(plain.secret_key), ...headers },
    });
    expectDocumentedShape(verb, path, reply);
    return reply;
  }
  const succeeding = (verb) => async (path, json) => {
    const { status, body, text } = await rest(verb, path, json);
    expect(status, `${verb} ${path} answered ${text}`).to.equal(200);
    return body;
  };
  const [get, post, put, patch, remove] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map(succeeding);

  /** Makes a call that must fail and store nothing. Resolves to the status and the messages. */
  async function refused(verb, path, json) {
    const before = await plain.snapshot();
    const { status, body, text } = await rest(verb, path, json);
    expect(status, text).to.be.within(400, 499);
    expect(await plain.snapshot(), 'the records after a refusal').to.deep.equal(before);
    return { status, messages: body.messages };
  }

  const occurrences = async (recurringCharge) =>
    (await get(`${pathOf(recurringCharge)}/occurrences?order_by=created&page_size=10000`)).results;

  return {
    ...plain,
    ...{ rest, get, post, put, patch, remove, refused, occurrences },
    /** A refusal in a line, such as `422 invalid_data amount not_null`. */
    async refusal(verb, path, json) {
      const { status, messages } = await refused(verb, path, json);
      const parts = messages.map(({ code, context, sub_code }) => [code, context, sub_code].filter(Boolean).join(' '));
      return `${status} ${parts.join(', ')}`;
    },
    charge: (fields) => post('/charges', { amount: 1000, method: card, ...fields }),
    schedule: (fields) => post(RECURRING, { amount: 1000, method: card, schedule: monthly, ...fields }),
    /** Occurrences, oldest first, such as `2030-02-01 1000 PAID`. */
    history: async (recurringCharge) =>
      (await occurrences(recurringCharge)).map(({ due_date, amount, status }) => `${due_date} ${amount} ${status}`),
    /** Pays or ignores the newest occurrence. */
    async settleNext(recurringCharge, action) {
      const { id } = (await occurrences(recurringCharge)).at(-1);
      return post(`${pathOf(recurringCharge)}/occurrences/${id}/${action}`);
    },
    /** Oldest first. */
    events: async () => (await get('/events?order_by=created&page_size=10000')).results,
    async accountIds() {
      const { merchant_accounts, ach_accounts } = await get('/merchant');
      return { card: merchant_accounts[0].id, bank: ach_accounts[0].id };
    },
  };
}

/** Runs a suite on each database. Its first argument opens a shop, on Tuesday 15 January 2030 by default. */
export function describeModern(title, defineTests) {
  describeOnEachDatabase(title, (site) =>
    defineTests(async (options) => asModernShop(await site.openShop(options)), site),
  );
}
