import { expect } from 'chai';
import { bank, card, describeModern } from './support.mjs';

const [HOME, FOREIGN, BARRED] = ['216.239.32.4', '95.27.173.123', '190.92.112.1'];

describeModern("The payer's country", (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const postFrom = (address, path, body) => shop.rest('POST', path, body, { 'X-Relayed-IP-Address': address });
  const statusOf = async (address, amount, method = card) =>
    (await postFrom(address, '/charges', { amount, method })).status;
  const allow = async (transaction_allowed_countries) =>
    shop.patch(`/accounts/${(await shop.accountIds()).card}`, { transaction_allowed_countries });

  /** Resolves to the transaction that the refusal stored. */
  async function refusedFrom(...request) {
    const { status, body } = await postFrom(...request);
    const [{ entity_id, ...message }] = body.messages;
    expect(status).to.equal(401);
    expect(message).to.deep.equal({
      level: 'error',
      code: 'not_authorized',
      message: 'Not authorized',
      facility: 'gateway',
    });
    const failed = await shop.get(`/transactions/${entity_id}`);
    expect(failed).to.include({ status: 'FAILED', failure_code: 'not_authorized_country_denied' });
    return failed;
  }

  it('allows the US and any unlisted address, a foreign one up to 10000, and a barred one never', async () => {
    for (const [address, amount, status] of [
      [HOME, 50_000, 200],
      ['192.0.2.1', 50_000, 200],
      ['nonsense', 50_000, 200],
      [FOREIGN, 10_000, 200],
      [FOREIGN, 10_001, 401],
      [FOREIGN, 50_000, 401],
      [BARRED, 500, 401],
    ])
      expect(await statusOf(address, amount), `${amount} from ${address}`).to.equal(status);
  });

  it("follows the list of the method's own account, which replaces the default one", async () => {
    await allow('US, ru');
    expect([await statusOf(FOREIGN, 50_000), await statusOf(FOREIGN, 50_000, bank)]).to.deep.equal([200, 401]);
    await allow('RU');
    expect(await statusOf(HOME, 50_000)).to.equal(401);
    await allow('*');
    expect([await statusOf(FOREIGN, 50_000), await statusOf(BARRED, 1)]).to.deep.equal([200, 401]);
  });

  it('stores a refused charge, and starts no recurring charge', async () => {
    const recur = { interval_unit: 'DAY', interval_delay: 1 };

    const failed = await refusedFrom(BARRED, '/charges', { amount: 500, method: card, reference: 'order', recur });

    expect(failed).to.include({ type: 'CHARGE', amount: 500, reference: 'order' });
    expect((await shop.events()).map(({ type }) => type)).to.deep.equal(['transaction.created', 'transaction.failed']);
  });

  for (const [action, path, type] of [
    ['capture', '/charges/{id}/capture', 'CHARGE'],
    ['void', '/transactions/{id}/void', 'CHARGE'],
    ['refund', '/charges/{id}/refund', 'REFUND'],
  ]) {
    it(`refuses a ${action}, and leaves the charge as it was`, async () => {
      const charge = await shop.charge({ amount: 50_000 });
      const request = [path.replace('{id}', charge.id), { amount: 50_000 }];

      for (const address of [FOREIGN, BARRED])
        expect(await refusedFrom(address, ...request)).to.include({ type, amount: 50_000 });

      expect(await shop.get(`/transactions/${charge.id}`)).to.deep.equal(charge);
      expect(await postFrom(HOME, ...request)).to.include({ status: 200 });
    });
  }
});
