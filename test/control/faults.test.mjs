import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeOnEachDatabase, modernVisa, paymentsOf, request, visa } from '../support/shop.mjs';

const sale = { amount: '10.00', credit_card: visa, recur: { interval: 30 } };

describeOnEachDatabase('Faults', (site) => {
  it('decline as many times as asked, in either API', async () => {
    const shop = await site.openShop();
    await shop.addFault({ kind: 'decline', times: 2 });

    expect(await shop.call('Recur', sale)).to.include({ response_code: 2, reason: 'Card declined' });
    expect((await shop.rest('POST', '/charges', { amount: 100, method: modernVisa })).body.messages[0].code).to.equal(
      'card_declined',
    );
    expect(await shop.call('Recur', sale)).to.include({ response_code: 100 });
    expect((await shop.control('GET', '/faults')).body.total).to.equal(0);
  });

  it('strike only the method that they name, and are not used up by a request that is refused', async () => {
    const shop = await site.openShop();
    await shop.addFault({ kind: 'decline', method: 'charge' });
    await shop.addFault({ kind: 'unavailable', method: 'POST /v1/charges/{id}/refund' });

    const { id } = await shop.v1('POST', '/charges', { amount: 100, method: modernVisa });
    expect((await shop.call('Recur', sale)).response_code).to.equal(100);
    expect((await shop.legacy('Charge', { amount: 'ten', credit_card: visa })).error).to.equal(5009);

    expect((await shop.call('Charge', sale)).response_code).to.equal(2);
    expect((await shop.rest('POST', `/charges/${id}/refund`, { amount: 100 })).status).to.equal(503);
  });

  it('decline the scheduled payment of one subscription, by either of its IDs', async () => {
    const shop = await site.openShop();
    for (let count = 0; count < 3; count++) await shop.subscribe();
    const [newest] = (await shop.v1('GET', '/recurring/charges')).results;
    await shop.addFault({ kind: 'decline', recurring_id: 1001 });
    await shop.addFault({ kind: 'decline', recurring_id: newest.id });

    await shop.advance({ days: 30 });

    const statuses = await Promise.all([1000, 1001, 1002].map(async (id) => (await shop.recurring(id)).status));
    expect(statuses).to.deep.equal(['active', 'inactive', 'inactive']);
  });

  it('answer 503 and do nothing', async () => {
    const shop = await site.openShop();
    const before = await shop.snapshot();
    await shop.addFault({ kind: 'unavailable' });

    const { status } = await request(shop.urls.legacy, {
      method: 'POST',
      json: { ...shop.authentication, type: 'Recur', ...sale },
    });

    expect(status).to.equal(503);
    expect(await shop.snapshot()).to.deep.equal(before);
  });

  it('lose the reply of work that was done', async () => {
    const shop = await site.openShop();
    await shop.addFault({ kind: 'lost_reply' });

    const error = await shop.call('Recur', sale).catch((thrown) => thrown);

    expect(error.message).to.include('socket hang up');
    expect(await paymentsOf(shop)).to.have.length(1);
    expect((await shop.requests())[0].reason).to.include('lost_reply');
  });

  it('keep one reply waiting, with its work done, while other calls are answered', async () => {
    const shop = await site.openShop();
    await shop.addFault({ kind: 'delay', ms: 600_000, method: 'Recur' });
    const giveUp = new AbortController();
    const json = { ...shop.authentication, type: 'Recur', ...sale };
    const late = request(shop.urls.legacy, { method: 'POST', json, signal: giveUp.signal }).catch(
      (error) => error.name,
    );

    while ((await shop.call('GetRecurrings')).results === 0);
    giveUp.abort();

    expect(await late).to.equal('AbortError');
  });

  it('send a delayed reply in the end, ahead of its notifications', async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver();
    await shop.addFault({ kind: 'delay', ms: 250 });

    await shop.subscribe({ notification_url: receiver.url });

    expect(receiver.posts).to.have.length(0);
    await receiver.until(3);
  });

  it('duplicate and drop notifications', async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver();
    await shop.addFault({ kind: 'drop_notification' });
    await shop.addFault({ kind: 'duplicate_notification', method: 'recurring_charge' });

    await shop.subscribe({ notification_url: receiver.url });
    await shop.advance({ days: 3 });

    expect(receiver.actions()).to.deep.equal(['new_recurring', 'recurring_charge', 'recurring_charge']);
    expect((await shop.notifications()).map(({ status }) => status)).to.deep.equal([
      'failed',
      'delivered',
      'delivered',
    ]);
  });

  it("drop one recurring charge's webhooks, by its modern ID", async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver();
    const body = {
      amount: 100,
      method: modernVisa,
      schedule: { start: '2030-01-16', interval_unit: 'MONTH', interval_delay: 1 },
    };
    const [silenced, other] = [
      await shop.v1('POST', '/recurring/charges', body),
      await shop.v1('POST', '/recurring/charges', body),
    ];
    await shop.v1('PATCH', '/merchant', { test_events_urls: receiver.url });
    await shop.addFault({ kind: 'drop_notification', recurring_id: silenced.id, times: 99 });

    await shop.advance({ days: 1 });

    expect(receiver.posts.map(({ fields }) => fields.data.recurring_charge_id)).to.deep.equal(Array(4).fill(other.id));
  });

  it('can be removed, one or all', async () => {
    const shop = await site.openShop();
    for (const kind of ['unavailable', 'decline', 'lost_reply']) await shop.addFault({ kind });

    await shop.control('DELETE', '/faults/2');
    expect((await shop.control('GET', '/faults')).body.results.map(({ kind }) => kind)).to.deep.equal([
      'unavailable',
      'lost_reply',
    ]);
    await shop.clearFaults();

    expect(await shop.subscribe()).to.equal(1000);
  });

  it('can name one record in a route, or an event type', async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver();
    await shop.v1('PATCH', '/merchant', { test_events_urls: receiver.url });
    await shop.addFault({ kind: 'drop_notification', method: 'transaction.created', times: 2 });
    const charge = () => shop.v1('POST', '/charges', { amount: 100, method: modernVisa });
    const [first, second] = [await charge(), await charge()];
    await shop.addFault({ kind: 'unavailable', method: `get /v1/transactions/${second.id}` });
    await shop.advance({ days: 0 });

    const statusOf = async ({ id }) => (await shop.rest('GET', `/transactions/${id}`)).status;
    expect([await statusOf(first), await statusOf(second)]).to.deep.equal([200, 503]);
    expect(receiver.actions()).to.deep.equal(['transaction.authorized', 'transaction.authorized']);
  });

  it('are refused when they could never strike', async () => {
    const shop = await site.openShop();
    for (const rule of [
      { kind: 'explode' },
      { kind: 'delay' },
      { kind: 'decline', method: 'Recurr' },
      { kind: 'decline', times: 0 },
      { kind: 'decline', method: 'POST /v1/charge' },
      { kind: 'decline', method: 'recurring_charge' },
      { kind: 'lost_reply', method: 'transaction.created' },
      { kind: 'unavailable', method: 'PUT /v1/charges' },
      { kind: 'unavailable', method: 'POST /v1/charges/:id/refund' },
      { kind: 'drop_notification', method: 'transaction.nope' },
    ]) {
      expect((await shop.control('POST', '/faults', rule)).status, JSON.stringify(rule)).to.equal(400);
    }
  });
});
