import { expect } from 'chai';
import fc from 'fast-check';
import { METHODS } from '../../dist/src/api/legacy/dispatcher.js';
import { repeats } from '../support/repeats.mjs';
import { startOnThisThread } from '../support/same-thread.mjs';
import { describeOnEachDatabase, openShop, visa } from '../support/shop.mjs';
import { listed, newEmail, newPlan } from './helpers.mjs';
import { REQUEST_FORMS, post, toForm, toXml, treeOf } from './wire.mjs';

const RECUR = { amount: '9.99', credit_card: visa, customer: { last_name: 'Müller' }, recur: { interval: 30 } };

const bytes = (maxLength) => fc.uint8Array({ maxLength }).map((array) => Buffer.from(array));
const splice = fc.record({ at: fc.nat(), removed: fc.oneof(fc.nat(3), fc.nat(400)), inserted: bytes(3) });
const spliced = (body, { at, removed, inserted }) =>
  Buffer.concat([body.subarray(0, at % body.length), inserted, body.subarray((at % body.length) + removed)]);

const EDGE_VALUES = ['', '0', '1', '-1', '1000', '36500', '2147483647', '2147483648', '99999999.99', 'İ'.repeat(255)];
const EDGE_DATES = ['1000-01-01', '2030-01-15', '2030-01-16', '9999-12-30', '9999-12-31'];

describeOnEachDatabase('A bad legacy body', (site) => {
  /** A body may be valid by chance. If it is not, its error must be one that a client can read, and nothing is stored. */
  async function expectSound(shop, body) {
    const before = await shop.snapshot();
    const { reply, reason } = await post(shop, body);
    if (reply.error === undefined) return;
    expect(reply).to.have.all.keys('error', 'error_text');
    expect(reason).to.be.a('string').and.not.include('internal fault');
    expect(await shop.snapshot()).to.deep.equal(before);
  }

  it('gets error 1000 or 1001 if it is random, however it starts', async () => {
    const shop = await site.openShop();
    const start = fc.constantFrom('', '<', '<a>', '{"', 'a=', 'xml=', '%3C', '--a\r\n', '--', '\xff\xfe', '\x1f\x8b');

    await fc.assert(
      fc.asyncProperty(start, bytes(60), async (start, rest) => {
        const { reply } = await post(shop, Buffer.concat([Buffer.from(start, 'latin1'), rest]));
        expect(reply.error).to.be.oneOf(['1000', '1001']);
      }),
      { numRuns: repeats(150) },
    );
  });

  for (const [form, write] of Object.entries(REQUEST_FORMS)) {
    it(`is handled soundly if it is mangled ${form}`, async () => {
      const shop = await site.openShop();
      const body = Buffer.from(write(treeOf(shop, 'Recur', RECUR)));

      await fc.assert(
        fc.asyncProperty(splice, (change) => expectSound(shop, spliced(body, change))),
        { numRuns: repeats(30) },
      );
    });
  }

  it('is handled soundly by every method, whatever one of its fields holds', async () => {
    const shop = await site.openShop();
    await newEmail(shop, { plan: await newPlan(shop), trigger: 'recurring_charge', to_address: 'client' });
    await shop.subscribe({ plan_id: 1000 });
    const valid = { ...RECUR, recurring_id: 1000, customer_id: 1000, charge_id: 1000, email_id: 1000 };
    const targets = Object.entries(METHODS)
      .filter(([type]) => !type.startsWith('Delete'))
      .flatMap(([type, { input }]) => Object.keys(input.shape).map((name) => [type, name]));
    const edge = fc.constantFrom(...EDGE_VALUES, ...EDGE_DATES);
    const terms = fc.dictionary(
      fc.constantFrom('interval', 'free_trial', 'occurrences', 'start_date', 'end_date'),
      edge,
    );

    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...targets),
        fc.oneof(edge, edge, terms, fc.jsonValue()),
        ([type, name], value) => expectSound(shop, JSON.stringify(treeOf(shop, type, { ...valid, [name]: value }))),
      ),
      { numRuns: repeats(150) },
    );
  });
});

describe('A __proto__ key in a legacy request', () => {
  const smuggled = { first_name: 'Eve', last_name: 'Smuggled' };
  let emulator;

  before(async () => (emulator = await startOnThisThread()));
  after(() => emulator.close());

  for (const [form, write] of Object.entries({ XML: toXml, JSON: JSON.stringify, 'a form': toForm })) {
    it(`is an unknown field in ${form}`, async () => {
      const shop = await openShop(emulator);

      for (const fields of [{ ['__proto__']: smuggled }, { constructor: { prototype: smuggled } }]) {
        expect((await post(shop, write(treeOf(shop, 'NewCustomer', fields)))).reason).to.equal(
          'first_name is required.',
        );
      }

      expect({}).not.to.have.property('first_name');
      expect(await listed(shop, 'Customer')).to.deep.equal([]);
    });
  }
});
