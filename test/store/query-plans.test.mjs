import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';
import { SqliteConnection } from '../../dist/src/store/sqlite-connection.js';
import { fillBook } from '../support/book.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { openShop } from '../support/shop.mjs';

/** A step that reads a whole table or index, builds an index for one query, or reads all of an account's rows. */
const readsTooMuch = (step) =>
  /^SCAN (?!CONSTANT ROW)|^SEARCH \w+( USING (COVERING INDEX \w+|PRIMARY KEY))?$|AUTOMATIC|ANY\(/.test(step) ||
  /\(account_id=\?( AND (active=|id>)\?)?\)( LEFT-JOIN)?$/.test(step);

/** Two tables stay small, the indexes by `due_at` hold only what waits to be sent, and each second all clocks are read. */
const isMeant = (sql, step) =>
  /^SEARCH (gateways|email_templates) /.test(step) ||
  /INDEX deliveries_\w*due_at_index/.test(step) ||
  (/^SCAN (accounts|earliest)\b/.test(step) && sql.includes('clock_offset, clock_at)'));

describe("SQLite's query plans", () => {
  const { prepare } = SqliteConnection.prototype;
  const statements = new Set();
  let server, database;

  /** @param change Rewrites each statement before it is planned. */
  const wastefulSteps = (change = (sql) => sql) =>
    [...statements].flatMap((sql) =>
      database
        .prepare(`explain query plan ${change(sql)}`)
        .all(...(sql.match(/\?/g) ?? []).map(() => 1))
        .filter(({ detail }) => readsTooMuch(detail) && !isMeant(sql, detail))
        .map(({ detail }) => `${sql.replace(/^select .*? from/, '')}: ${detail}`),
    );

  before(async () => {
    server = await startServer({ database: ':memory:', host: '127.0.0.1', port: 0 });
    SqliteConnection.prototype.prepare = function (sql) {
      ({ database } = this);
      if (/^(select|update|delete)/.test(sql)) statements.add(sql);
      return prepare.call(this, sql);
    };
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
  });
  after(() => {
    SqliteConnection.prototype.prepare = prepare;
    return server.close();
  });

  it('use an index for everything that a request, the daily run or a delivery does as a matter of course', () => {
    expect(statements.size).to.be.above(30);
    expect(wastefulSteps()).to.deep.equal([]);
  });

  // A unary plus keeps SQLite from using an index for that column.
  it('are found wanting when tables are scanned', () => {
    const steps = wastefulSteps((sql) => sql.replaceAll('where account_id = ?', 'where +account_id = ?')).join('\n');

    for (const table of ['subscriptions', 'transactions', 'merchants'])
      expect(steps).to.match(RegExp(`: (SCAN|SEARCH) ${table}`));
  });

  it("are found wanting when all of an account's rows are read", () => {
    const steps = wastefulSteps((sql) =>
      sql
        .replace('and `collect_on` <=', 'and +`collect_on` <=')
        .replace('order by `collect_on`', 'order by +`collect_on`'),
    );

    expect(steps.join('\n')).to.match(/SEARCH recurring_charges .*\(account_id=\?\)/);
  });
});
