import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';
import { SqliteConnection } from '../../dist/src/store/sqlite-connection.js';
import { fillBook } from '../support/book.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { openShop } from '../support/shop.mjs';

describe("SQLite's query plans", () => {
  const { all } = SqliteConnection.prototype;
  const plans = new Map();
  let server;

  before(async () => {
    server = await startServer({ database: ':memory:', host: '127.0.0.1', port: 0 });
    SqliteConnection.prototype.all = function (sql, values = []) {
      if (!plans.has(sql))
        plans.set(
          sql,
          this.database
            .prepare(`explain query plan ${sql}`)
            .all(...values)
            .map(({ detail }) => detail),
        );
      return all.call(this, sql, values);
    };
  });
  after(() => {
    SqliteConnection.prototype.all = all;
    return server.close();
  });

  it('use an index for everything that a request, the daily run or a delivery does as a matter of course', async () => {
    const shop = await openShop(connect(server.url));
    const { url } = await startReceiver();
    await shop.v1('PATCH', '/merchant', { test_events_urls: url });
    await fillBook(shop, { hook: url });
    await shop.call('GetCustomer', { customer_id: 1000 });
    await shop.call('GetCharges', { recurring_id: 1000 });
    await shop.call('GetCharges', { customer_id: 1000 });
    await shop.call('GetRecurrings', { customer_id: 1000 });
    await shop.call('DeleteCustomer', { customer_id: 1001 });
    const [{ id }] = (await shop.v1('GET', '/recurring/charges?reference=1000')).results;
    await shop.v1('GET', `/recurring/charges/${id}/occurrences`);

    const readsWholeAccount = (step) => /\(account_id=\?( AND (active=|id>)\?)?\)$/.test(step);
    // Two tables stay small, and the index of receivers holds only what is waiting to be sent.
    const wholeTables = /from `(gateways|email_templates)`|distinct `receiver`/;
    const slow = [...plans].filter(([sql, steps]) => !wholeTables.test(sql) && steps.some(readsWholeAccount));
    expect(plans.size).to.be.above(30);
    expect(slow.map(([sql, steps]) => `${sql.replace(/^select .*? from/, '')}: ${steps}`)).to.deep.equal([]);
  });
});
