import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { allOf, describeOnEachDatabase, modernVisa, paymentsOf, request } from '../support/shop.mjs';

describeOnEachDatabase('Accounts', (site) => {
  const create = (json) => request(`${site.emulator.url}/_emulator/accounts`, { method: 'POST', json });

  it('need no settings, and start with one gateway and nothing else', async () => {
    const { body } = await create();
    const account = await site.emulator.account(body.client_id);

    expect(body).to.include({
      dialect: 'receivepay',
      time_zone: 'UTC',
      failures_allowed: 1,
      open_ended_days: 730,
      real_time: true,
    });
    expect(body.public_key).to.match(/^m_[\w-]{22}$/);
    const counts = await Promise.all(
      ['GetGateways', 'GetPlans', 'GetCustomers'].map(async (method) => (await account.call(method)).results),
    );
    expect(counts).to.deep.equal([1, 0, 0]);
  });

  it('read a time without an offset in their own zone', async () => {
    const { body } = await create({ now: '2030-07-01', time_zone: 'Europe/Berlin' });

    expect(body).to.include({ now: '2030-06-30T22:00:00.000Z', today: '2030-07-01', real_time: false });
  });

  it('refuse bad settings, saying what would be right', async () => {
    const refusals = [
      [{ dialect: 'stripe' }, '"receivepay"|"opengateway"'],
      [{ time_zone: 'Mars/Olympus' }, 'time_zone: expected an IANA time zone'],
      [{ time_zone: 'constructor' }, 'time_zone: expected an IANA time zone'],
      [{ now: '15.01.2030' }, 'now: expected a date or time'],
      [{ failures_allowed: 0 }, 'failures_allowed: expected a whole number from 1'],
      [{ secret_key: 'a:b' }, 'no space or colon'],
      [{ zone: 'UTC' }, '"zone" is not a known field. The fields are client_id, name, email, dialect, time_zone'],
      [[1], 'expected object'],
    ];
    for (const [settings, message] of refusals) {
      const { status, body } = await create(settings);
      expect(status).to.equal(400);
      expect(body.error).to.include(message);
    }
  });

  it('cannot share a key', async () => {
    const { api_id, secret_key } = await site.openShop();

    expect([(await create({ api_id })).status, (await create({ secret_key })).status]).to.deep.equal([409, 409]);
  });

  it('are as they were created after a reset, with the same keys', async () => {
    const shop = await site.openShop({ time_zone: 'Asia/Tokyo' });
    const [fresh, state] = [await shop.snapshot(), await shop.state()];
    await shop.subscribe({ notification_url: (await startReceiver()).url });
    await shop.v1('POST', '/cards', modernVisa);
    await shop.addFault({ kind: 'decline', times: 9 });
    await shop.advance({ days: 45 });

    await shop.reset();

    expect([await shop.snapshot(), await shop.state(), await shop.requests()]).to.deep.equal([fresh, state, []]);
    expect(await shop.subscribe()).to.equal(1000);
    expect((await shop.call('GetRecurrings')).total_results).to.equal('1');
  });

  it('do not let a delivery from before a reset mark one from after it', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    const [slow, failing] = [await startReceiver(async () => (await hasReset, 200)), await startReceiver(() => 500)];
    const hasReset = slow.until(1).then(async () => {
      await shop.reset();
      await shop.subscribe({ free_trial: 99, notification_url: failing.url });
    });
    await shop.subscribe({ free_trial: 99, notification_url: slow.url });
    await hasReset;

    await shop.advance({ days: 0 });

    expect((await shop.notifications()).map(({ status }) => status)).to.deep.equal(['pending']);
  });

  it('send none of their old messages after a reset', async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver(async () => (await hasReset, 200));
    const hasReset = receiver.until(1).then(shop.reset);
    await shop.v1('PATCH', '/merchant', { test_events_urls: receiver.url });
    await shop.subscribe();
    await hasReset;

    await shop.v1('PATCH', '/merchant', { test_events_urls: receiver.url });
    await shop.v1('POST', '/charges', { amount: 5, method: modernVisa });
    await shop.advance({ days: 0 });

    expect(receiver.posts.map(({ fields }) => fields.data.amount)).to.deep.equal([1000, 5, 5]);
  });

  it('are gone after a delete, keys and all', async () => {
    const shop = await site.openShop();
    await shop.subscribe();

    await shop.delete();

    expect((await shop.control('GET', '')).status).to.equal(404);
    expect((await shop.legacy('GetRecurrings')).error).to.equal(1001);
    expect((await shop.rest('GET', '/merchant')).status).to.equal(401);
  });

  itAtLength('run 50 different scenarios at once without touching each other', async () => {
    const receiver = await startReceiver();
    const scenario = async (index) => {
      const [interval, count, amount] = [2 + (index % 7), 2 + (index % 4), `${index + 1}.00`];
      const shop = await site.openShop({
        dialect: index % 2 ? 'opengateway' : 'receivepay',
        now: `${2030 + index}-01-01`,
      });
      if (index % 5 === 0) await shop.addFault({ kind: 'decline', method: 'Charge' });
      const id = await shop.subscribe(
        { interval, occurrences: count, notification_url: `${receiver.url}/${index}` },
        { amount },
      );
      await shop.advance({ days: 60 });

      const dates = Array.from({ length: count }, (_, n) =>
        new Date(Date.UTC(2030 + index, 0, 1 + n * interval)).toISOString().slice(0, 10),
      );
      expect(id).to.equal(1000);
      expect(await paymentsOf(shop)).to.deep.equal(dates.map((date) => `${date} ${amount}`));
      expect(await allOf(shop, 'Customer')).to.have.length(1);
      expect((await shop.v1('GET', '/transactions')).total_entries).to.equal(count);
      const posts = receiver.posts.filter(({ path }) => path === `/${index}`);
      expect(new Set(posts.map(({ fields }) => fields.secret_key))).to.deep.equal(new Set([shop.secret_key]));
      expect(posts).to.have.length((await shop.notifications()).length);
    };

    await Promise.all(Array.from({ length: 50 }, (_, index) => scenario(index)));
  });
});
