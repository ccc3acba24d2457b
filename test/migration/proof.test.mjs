import { expect } from 'chai';
import { migrateAccount } from '../../dist/src/migration/export/migrate-account.js';
import { modernRequest } from '../../dist/src/migration/export/modern-request.js';
import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';
import { openShop } from '../support/shop.mjs';

describe('The proof', () => {
  let server;
  let shop;
  before(async () => {
    server = await startServer({ database: ':memory:', host: '127.0.0.1', port: 0 });
    shop = await openShop(connect(server.url), { dialect: 'opengateway' });
    await shop.subscribe({ occurrences: 3 });
  });
  after(() => server.close());

  async function verdictWith(mistake) {
    const translate = (entry, ...rest) => modernRequest({ ...entry, ...mistake(entry) }, ...rest);
    const { summary, files } = await migrateAccount(server.runtime, shop.client_id, {
      calendarMonths: false,
      translate,
    });
    return { proven: summary.proven, html: files['report.html'].join('') };
  }

  it('passes the real translation', async () => {
    expect((await verdictWith(() => ({}))).proven).to.equal(true);
  });

  const MISTAKES = {
    'an end one day late': [
      ({ end_date }) => ({ end_date: end_date + 1 }),
      'Payment 3 after the cutover should be nothing, and was 10.00 on 2030-04-15',
    ],
    'an interval one day long': [
      () => ({ interval: 31 }),
      'should be 10.00 on 2030-03-16, and was 10.00 on 2030-03-17',
    ],
    'an amount one cent off': [() => ({ amount: 1001 }), 'should be 10.00 on 2030-02-14, and was 10.01 on 2030-02-14'],
    'a request that the API refuses': [
      () => ({ amount: 0 }),
      'refused the request: amount: Amount is less than the minimum value',
    ],
  };
  for (const [name, [mistake, explanation]] of Object.entries(MISTAKES)) {
    it(`fails on ${name}`, async () => {
      const { proven, html } = await verdictWith(mistake);

      expect(proven).to.equal(false);
      expect(html).to.include('The proof failed').and.include(explanation);
    });
  }
});
