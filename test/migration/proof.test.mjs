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
    const translate = (entry, remainder) => {
      const { first = remainder.first, ...terms } = mistake(entry, remainder);
      return modernRequest({ ...entry, ...terms }, { ...remainder, first });
    };
    const { summary, files } = await migrateAccount(server.runtime, shop.client_id, {
      calendarMonths: false,
      translate,
    });
    return { proven: summary.proven, html: files['report.html'].join(''), requests: files['requests.jsonl'].join('') };
  }

  it('passes the real translation', async () => {
    expect((await verdictWith(() => ({}))).proven).to.equal(true);
  });

  const MISTAKES = {
    'an end one day late': [
      ({ end_date }) => ({ end_date: end_date + 1 }),
      'On 2030-04-15 it should bill nothing, and bills 10.00',
    ],
    'an interval one day long': [() => ({ interval: 31 }), 'On 2030-03-16 it should bill 10.00, and bills nothing'],
    'an amount one cent off': [() => ({ amount: 1001 }), 'On 2030-02-14 it should bill 10.00, and bills 10.01'],
    'a start that bills before the cutover if it is sent early': [
      (_, { first }) => ({ first: first - 60 }),
      'On 2029-12-16 it should bill nothing, and bills 10.00',
    ],
    'a request that the API refuses': [
      () => ({ amount: 0 }),
      'refused the request: amount: Amount is less than the minimum value',
    ],
  };
  for (const [name, [mistake, explanation]] of Object.entries(MISTAKES)) {
    it(`fails on ${name}`, async () => {
      const { proven, html, requests } = await verdictWith(mistake);

      expect({ proven, requests }).to.deep.equal({ proven: false, requests: '' });
      expect(html).to.include('The proof failed').and.include(explanation);
    });
  }
});
