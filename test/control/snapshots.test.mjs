import { expect } from 'chai';
import { fillBook } from '../support/book.mjs';
import { DATABASES } from '../support/databases.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { describeOnEachDatabase, modernVisa, openShop, request, sharedEmulator } from '../support/shop.mjs';

describeOnEachDatabase('A snapshot', (site) => {
  for (const other of DATABASES) {
    it(`restores on ${other.name}, and bills the same from there on`, async () => {
      const original = await site.openShop({ dialect: 'opengateway', time_zone: 'Europe/Berlin' });
      await fillBook(original, { hook: (await startReceiver()).url });
      const { id } = await original.v1('POST', '/cards', { ...modernVisa, exp_month: 6, exp_year: 2030 });
      await original.v1('POST', '/charges', {
        amount: 700,
        method: id,
        data: { note: '💳' },
        recur: { interval_unit: 'MONTH', interval_delay: 1 },
      });
      await original.advance({ days: 0 });
      const copy = await openShop(await sharedEmulator(other), { now: '2040-01-01' });
      await copy.subscribe();

      await copy.restore(await original.snapshot());
      const [moved] = await Promise.all([original, copy].map((shop) => shop.advance({ days: 200 })));

      expect(moved.payments).to.be.above(50);
      expect(await copy.snapshot()).to.deep.equal(await original.snapshot());
      expect(await copy.call('GetRecurrings')).to.deep.equal(await original.call('GetRecurrings'));
      expect(await copy.v1('GET', '/events')).to.deep.equal(await original.v1('GET', '/events'));
    });
  }

  it('holds no keys, so a waiting notification goes out with those of its new account', async () => {
    const receiver = await startReceiver(() => (receiver.posts.length === 1 ? 500 : 200));
    const [original, copy] = [await site.openShop(), await site.openShop()];
    await original.subscribe({ notification_url: receiver.url });
    await original.advance({ days: 0 });
    const snapshot = await original.snapshot();

    await copy.restore(snapshot);
    await copy.advance({ days: 1 });

    expect(JSON.stringify(snapshot)).not.to.include(original.secret_key);
    expect(receiver.posts[1].fields).to.include({
      action: 'new_customer',
      client_id: `${copy.client_id}`,
      secret_key: copy.secret_key,
    });
  });

  it('is refused when damaged, and changes nothing', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ notification_url: (await startReceiver()).url });
    await shop.subscribe();
    await shop.advance({ days: 0 });
    const whole = await shop.snapshot();
    await shop.subscribe();
    const before = await shop.snapshot();
    const damages = {
      'not a snapshot': (snapshot) => delete snapshot.format,
      'from a newer release': (snapshot) => snapshot.version++,
      'tables.charges': ({ tables }) => delete tables.charges,
      'clock.now': ({ clock }) => (clock.now = 'noon'),
      'IANA time zone': ({ settings }) => (settings.time_zone = 'Nowhere'),
      'events has': ({ tables }) => tables.events.rows.pop(),
      'tables.transactions.rows.1.amount': ({ tables }) => (tables.transactions.rows[1].amount = '1000'),
      'schedule.interval_delay': ({ tables }) => (tables.recurring_charges.rows[0].schedule.interval_delay = 0),
      'method.number': ({ tables }) => (tables.transactions.rows[0].method.number = '4242424242424242'),
      'customers 1000 is repeated': ({ tables }) => (tables.customers.rows[1].id = 1000),
      'above last_id': ({ tables }) => (tables.charges.last_id = 1000),
      'the customer_id 7, which is missing': ({ tables }) => (tables.subscriptions.rows[0].customer_id = 7),
      'the same transaction_id': ({ tables }) => (tables.charges.rows[1].transaction_id = 1),
      'its pending occurrence does not fit': ({ tables }) =>
        (tables.recurring_charges.rows[0].pending_occurrence_id = 1),
      'an attempt that its occurrence has not made': ({ tables }) => (tables.transactions.rows[0].occurrence_id = 2),
      'a weekday that is not 1 to 7': ({ tables }) =>
        Object.assign(tables.recurring_charges.rows[0].schedule, { interval_unit: 'WEEK', days: ['LAST'] }),
      'is due, but not pending': ({ tables }) => (tables.deliveries.rows[0].due_at = 0),
      'tables.plans.last_id': ({ tables }) => (tables.plans.last_id = 2 ** 31 - 1),
      'the subject of event 3': ({ tables }) => (tables.events.rows[2].state = {}),
    };

    for (const [message, damage] of Object.entries(damages)) {
      const snapshot = structuredClone(whole);
      damage(snapshot);
      const { status, body } = await shop.control('PUT', '/snapshot', snapshot);
      expect(status, message).to.equal(400);
      expect(body.error).to.include(message);
    }
    const url = `${site.emulator.url}/_emulator/accounts/${shop.client_id}/snapshot`;
    expect((await request(url, { method: 'PUT', body: JSON.stringify(whole).slice(0, -100) })).body.error).to.include(
      'not valid JSON',
    );
    expect(await shop.snapshot()).to.deep.equal(before);
  });
});
