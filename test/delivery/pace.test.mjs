// A slow machine can only lengthen a wait, so these tests set lower bounds on time, and never upper ones.
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';
import { SqliteConnection } from '../../dist/src/store/sqlite-connection.js';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { describeOnEachDatabase, modernVisa, openShop } from '../support/shop.mjs';

/** A timer may fire this early by another clock. */
const ROUNDING_MS = 2;
/** A trial sends only `new_recurring`, and then nothing for weeks. */
const notifyOnce = (shop, { url }) => shop.subscribe({ free_trial: 100, notification_url: url });

describeOnEachDatabase('The pause before a notification', (site) => {
  const openShop = (options) => site.openShop({ dialect: 'opengateway', ...options });

  it('is its own, for each of 30 Recurs in a row', async () => {
    const [shop, receiver, askedAt] = [await openShop(), await startReceiver(), {}];

    for (let count = 0; count < 30; count++) {
      const now = performance.now();
      askedAt[await notifyOnce(shop, receiver)] = now;
    }
    await receiver.until(30);

    const waits = receiver.posts.map(({ at, fields }) => at - askedAt[fields.recurring_id]);
    expect(Math.min(...waits)).to.be.above(100 - ROUNDING_MS);
    expect(receiver.posts.map(({ fields }) => fields.recurring_id)).to.deep.equal(Object.keys(askedAt));
  });

  it('begins at a late reply, though its sender is at work and a move is waiting', async () => {
    const shop = await openShop({ ...NEVER_TIMES_OUT, delivery_delay_ms: 150 });
    let answerFirst;
    const receiver = await startReceiver(() => (answerFirst ? 200 : new Promise((resolve) => (answerFirst = resolve))));
    await notifyOnce(shop, receiver);
    const move = shop.advance({ days: 0 });
    await receiver.until(1);
    await shop.addFault({ kind: 'delay', ms: 200, method: 'Recur' });

    const askedAt = performance.now();
    const late = notifyOnce(shop, receiver);
    while ((await shop.notifications()).length < 2);
    answerFirst(200);
    await Promise.all([late, move]);

    expect(receiver.posts[1].at - askedAt).to.be.above(200 + 150 - 2 * ROUNDING_MS);
  });

  it('is kept through a move that is asked for before a late reply', async () => {
    const [shop, receiver] = [await openShop({ delivery_delay_ms: 400 }), await startReceiver()];
    await shop.addFault({ kind: 'delay', ms: 1_000, method: 'Recur' });
    const askedAt = performance.now();

    const late = notifyOnce(shop, receiver);
    while ((await shop.notifications()).length === 0);
    await Promise.all([shop.advance({ days: 0 }), late]);

    expect(receiver.posts[0].at - askedAt).to.be.above(1_000 + 400 - 2 * ROUNDING_MS);
  });

  it('is cut short by a move that is asked for after the reply', async () => {
    const [shop, receiver] = [await openShop({ delivery_delay_ms: 60_000 }), await startReceiver()];
    await notifyOnce(shop, receiver);

    await shop.advance({ days: 0 });

    expect(receiver.actions()).to.deep.equal(['new_recurring']);
  });

  itAtLength('does not keep a move waiting for ever, when each delivery leads to a new one', async () => {
    const shop = await openShop({ delivery_delay_ms: 0 });
    const receiver = await startReceiver(async () => (await notifyOnce(shop, receiver).catch(() => undefined), 200));
    await shop.subscribe({ interval: 1 });
    await notifyOnce(shop, receiver);

    expect(await shop.advance({ days: 1 })).to.include({ payments: 1 });

    await shop.delete();
  });
});

describeOnEachDatabase('Deliveries at once', (site) => {
  /** Answers nothing until `width` posts are waiting, and notes the most that were, in all and of one subject. */
  async function startGate(width, subjectOf) {
    const [open, most] = [[], { inAll: 0, ofOne: 0 }];
    const receiver = await startReceiver(async ({ fields }) => {
      const subject = subjectOf(fields);
      open.push(subject);
      most.inAll = Math.max(most.inAll, open.length);
      most.ofOne = Math.max(most.ofOne, open.filter((other) => other === subject).length);
      await receiver.until(width);
      await new Promise((resolve) => setImmediate(resolve));
      open.splice(open.indexOf(subject), 1);
      return 200;
    });
    return { ...receiver, most };
  }
  const HELD_UNTIL_A_MOVE = { ...NEVER_TIMES_OUT, delivery_delay_ms: 60_000 };

  for (const width of [1, 4]) {
    it(`are ${width} if the account says so, and one subscription's keep their order`, async () => {
      const shop = await site.openShop({ ...HELD_UNTIL_A_MOVE, deliveries_at_once: width });
      const { url, posts, most } = await startGate(width, (fields) => fields.recurring_id);
      for (let count = 0; count < 8; count++) await shop.subscribe({ interval: 1, notification_url: url });

      await shop.advance({ days: 2 });

      expect(most).to.deep.equal({ inAll: width, ofOne: 1 });
      const bySubscription = (all) => all.map(({ fields }) => fields).sort((a, b) => a.recurring_id - b.recurring_id);
      expect(bySubscription(posts)).to.deep.equal(bySubscription(await shop.notifications()));
    });
  }

  it("never hold two of one recurring charge's webhooks", async () => {
    const shop = await site.openShop({ ...HELD_UNTIL_A_MOVE, deliveries_at_once: 8 });
    const { url, most } = await startGate(3, ({ data }) => data.recurring_charge_id ?? data.id);
    await shop.v1('PATCH', '/merchant', { test_events_urls: url });
    const schedule = { start: '2030-01-16', interval_unit: 'DAY', interval_delay: 1 };
    for (let count = 0; count < 3; count++)
      await shop.v1('POST', '/recurring/charges', { amount: 100, method: modernVisa, schedule });

    await shop.advance({ days: 2 });

    expect(most).to.deep.equal({ inAll: 3, ofOne: 1 });
  });

  it('go past one that hangs, though they are queued later', async () => {
    const shop = await site.openShop({ ...NEVER_TIMES_OUT, deliveries_at_once: 2, delivery_delay_ms: 0 });
    const receiver = await startReceiver(({ fields }) => (fields.recurring_id === '1000' ? undefined : 200));
    await notifyOnce(shop, receiver);
    await receiver.until(1);

    await shop.subscribe({ notification_url: receiver.url });
    await receiver.until(4);

    expect(receiver.posts.map(({ fields }) => fields.recurring_id)).to.deep.equal(['1000', '1001', '1001', '1001']);
    await shop.delete();
  });
});

describe('A dead receiver on a daily schedule', () => {
  const { all } = SqliteConnection.prototype;
  let server;
  before(async () => (server = await startServer({ database: ':memory:', host: '127.0.0.1', port: 0 })));
  after(() => {
    SqliteConnection.prototype.all = all;
    return server.close();
  });

  it('has no more read for it when its backlog is long', async () => {
    const shop = await openShop(connect(server.url), { dialect: 'opengateway' });
    await shop.subscribe({ interval: 1, notification_url: (await startReceiver(() => 500)).url });
    await shop.advance({ days: 20 });
    let mostRows = 0;
    SqliteConnection.prototype.all = async function (sql, values) {
      const rows = await all.call(this, sql, values);
      if (sql.includes('deliveries')) mostRows = Math.max(mostRows, rows.length);
      return rows;
    };

    await shop.advance({ days: 3 });

    expect(mostRows).to.equal(1);
    expect((await shop.notifications()).filter(({ status }) => status === 'pending').length).to.be.above(4);
  });
});
