import { expect } from 'chai';
import { EmulatorError, startEmulator } from '../../dist/src/index.js';
import { DECLINED, modernVisa } from '../support/shop.mjs';
import { failureOf } from './support.mjs';

describe('shop.modern', () => {
  let emulator, shop;
  before(async () => {
    emulator = await startEmulator({ adminToken: 'an-admin-token-of-some-length' });
    shop = await emulator.createAccount({ now: '2030-01-15' });
  });
  after(() => emulator.close());
  const charge = (fields) => shop.modern('POST', '/charges', { amount: 1000, method: modernVisa, ...fields });

  it("sends a body, or a GET's query, with the account's own key", async () => {
    const { id } = await charge({ reference: 'a&b' });
    await charge({ reference: 'a' });

    const { results } = await shop.modern('GET', '/transactions?page=1', { q: 'a&b', qf: ['type:CHARGE'], x: null });

    expect(results.map((each) => each.id)).to.deep.equal([id]);
    expect(await shop.modern('post', `/v1/transactions/${id}/void`)).to.include({ status: 'VOIDED' });
  });

  it("throws a refusal with the vendor's code and every message", async () => {
    const error = await failureOf(charge({ amount: 0, reference: 'x'.repeat(200) }));

    expect(error).to.be.instanceOf(EmulatorError).and.include({ status: 422, code: 'invalid_data' });
    expect(error.message).to.include('amount: Amount is less than the minimum value');
    expect(error.messages.map(({ context }) => context)).to.have.members(['amount', 'reference']);
  });

  it('throws a decline, which names its transaction', async () => {
    const { code, messages } = await failureOf(charge({ method: { ...modernVisa, number: DECLINED } }));

    expect(code).to.equal('card_declined');
    expect(await shop.modern('GET', `/transactions/${messages[0].entity_id}`)).to.include({ status: 'FAILED' });
  });

  it('says so when the verb or the path is wrong', async () => {
    expect((await failureOf(shop.modern('/charges', {}))).message).to.include('such as POST /charges');
    expect(await failureOf(shop.modern('GET', '/nothing'))).to.include({ status: 404, code: 'resource_not_found' });
  });
});
