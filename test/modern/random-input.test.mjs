import { expect } from 'chai';
import fc from 'fast-check';
import { REST_ROUTES } from '../../dist/src/api/rest/routes/index.js';
import { bank, card, describeModern, monthly, signature } from './support.mjs';

const anything = fc.oneof(
  fc.jsonValue({ maxDepth: 2, stringUnit: 'binary' }),
  fc.constantFrom(
    '',
    ' ',
    '\u0000',
    '\ud800',
    'x'.repeat(300),
    '9'.repeat(30),
    -1,
    0,
    1e21,
    2 ** 31 - 1,
    10 ** 14 - 1,
    36_500,
  ),
  fc.constantFrom(
    '1000-01-01',
    '9999-12-31',
    'LAST',
    'WEEK',
    'bank',
    '__proto__',
    'constructor',
    'a:b',
    [],
    {},
    [null],
    ['31'],
  ),
);

/** The valid object with a few members spoilt, since input that is wrong all over never gets past the first check. */
function spoilt(valid) {
  const changeOf = ([name, value]) =>
    fc.tuple(fc.constant(name), value?.constructor === Object ? fc.oneof(anything, spoilt(value)) : anything);
  const changes = fc.array(fc.oneof(...Object.entries(valid).map(changeOf)), { maxLength: 2 });
  return changes.map((entries) => ({ ...valid, ...Object.fromEntries(entries) }));
}

const details = { ...bank, ...card, cvv: '123', state: 'TX', country: 'US', postal_code: '78730' };
const limits = { max_occurrences: 50, max_amount: 90_000, description: 'd' };
const schedule = { ...monthly, end: '2040-01-01', days: null };

const VALID = {
  ...details,
  ...limits,
  amount: 10,
  method: details,
  schedule,
  recur: { ...schedule, ...limits, amount: 5 },
  reference: 'r',
  signature,
  mime_type: 'text/plain',
  gratuity: 0,
  data: { a: 1 },
};

const asQuery = (fields) =>
  new URLSearchParams(
    Object.entries(fields).map(([name, value]) => [
      name,
      typeof value === 'string' ? value : (JSON.stringify(value) ?? ''),
    ]),
  );

describeModern('Random input', (openShop) => {
  let shop, ids;
  before(async () => {
    shop = await openShop();
    const accounts = await shop.accountIds();
    ids = {
      accounts: async () => accounts.card,
      'ach-accounts': async () => accounts.bank,
      charges: async () => (await shop.charge()).id,
      transactions: async () => (await shop.charge()).id,
      recurring: async () => (await shop.schedule()).id,
    };
  });

  for (const { verb, path, body, query, alsoReads } of REST_ROUTES) {
    const names = Object.keys({ ...body?.shape, ...query?.shape, ...alsoReads });
    const fields =
      names.length > 0 ? spoilt(Object.fromEntries(names.map((name) => [name, body && VALID[name]]))) : fc.constant({});

    it(`never breaks ${verb.toUpperCase()} ${path}`, async () => {
      // Random settings would refuse the next routes' payments, or have events posted.
      const snapshot = /merchant|accounts/.test(path) && (await shop.snapshot());
      const id = path.includes('{id}') && (await ids[path.split('/')[1]]?.());

      const property = fc.asyncProperty(fields, anything, fc.nat(9), async (input, noise, choice) => {
        const noisyId = asQuery({ id: noise }).toString().replace(/\./g, '');
        const url = path.replace('{id}', id && choice > 0 ? id : noisyId).replace('{oid}', noisyId);
        const { status, text } =
          verb === 'get'
            ? await shop.rest('GET', `${url}?${asQuery(input)}`)
            : await shop.rest(verb.toUpperCase(), url, choice === 1 ? noise : input);
        expect(status, text).to.be.below(500);
      });
      await fc.assert(property, { numRuns: 5 + 4 * names.length });

      if (snapshot) await shop.restore(snapshot);
    });
  }

  it('leaves records that can still be billed, shown and restored', async () => {
    const { payments } = await shop.advance({ days: 20 });
    expect(payments).to.be.above(0);
    await shop.events();
    await shop.restore(await shop.snapshot());
  });
});
