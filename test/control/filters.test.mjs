import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED, cardNumbered, describeOnEachDatabase, modernVisa, request } from '../support/shop.mjs';

const template = {
  to_address: 'client',
  email_subject: 'Hi',
  email_body: 'Hi',
  from_name: 'Shop',
  from_email: 'shop@example.com',
};
const refusalOf = (promise) =>
  promise.then(
    () => 'No refusal',
    ({ message }) => message,
  );

describeOnEachDatabase('Filters', (site) => {
  let shop, modernId;

  before(async () => {
    shop = await site.openShop({ dialect: 'opengateway' });
    const [good, bad] = await Promise.all([startReceiver(), startReceiver(() => 500)]);
    await shop.v1('PUT', '/merchant', { test_events_urls: good.url });
    for (const trigger of ['new_recurring', 'recurring_cancel']) await shop.call('NewEmail', { trigger, ...template });
    await shop.clearRequests();

    await shop.subscribe({ notification_url: good.url });
    await shop.subscribe({ notification_url: bad.url });
    await shop.subscribe({}, { credit_card: cardNumbered(DECLINED) });
    await shop.legacy('recur', { amount: 'ten', colour: 'red' });
    await shop.advance({ days: 5 });
    await shop.legacy('CancelRecurring', { recurring_id: 1001 });
    modernId = (await shop.control('GET', '/subscriptions/1000')).body.modern_id;
    await shop.v1('POST', `/recurring/charges/${modernId}/cancel`);
    await shop.rest('POST', '/charges', { amount: 100, method: { ...modernVisa, number: DECLINED } });
    await shop.advance({ days: 0 });
  });

  it('narrow the notifications', async () => {
    const found = async (filters) =>
      (await shop.notifications(filters)).map(({ recurring_id, action }) => `${recurring_id} ${action}`);

    expect(await found({ status: 'failed' })).to.deep.equal(['1001 new_recurring', '1001 recurring_charge']);
    expect(await found({ status: 'pending' })).to.deep.equal(['1001 recurring_cancel']);
    expect(await found({ action: 'recurring_cancel', status: 'delivered' })).to.deep.equal(['1000 recurring_cancel']);
    expect(await found({ api: 'legacy', recurring_id: modernId })).to.deep.equal([
      '1000 new_recurring',
      '1000 recurring_charge',
      '1000 recurring_cancel',
    ]);
    expect(await found({ recurring_id: 7 })).to.deep.equal([]);
  });

  it("find a subscription's webhooks by its legacy ID", async () => {
    const action = 'recurring_charge.completed';

    const theirs = await shop.notifications({ api: 'modern', action, recurring_id: 1000 });

    expect(await shop.notifications({ action })).to.have.length(2);
    expect(theirs.map(({ fields }) => fields.data.id)).to.deep.equal([modernId]);
  });

  it('narrow the emails, and count all matches', async () => {
    const { body } = await shop.control('GET', '/emails?action=new_recurring&limit=1&order=newest');

    expect([body.total, body.results[0].recurring_id]).to.deep.equal([2, 1001]);
    expect((await shop.emails({ recurring_id: 1000 })).map(({ trigger }) => trigger)).to.deep.equal([
      'new_recurring',
      'recurring_cancel',
    ]);
    expect(await shop.emails({ status: 'failed' })).to.deep.equal([]);
  });

  it('narrow the requests', async () => {
    const found = async (filters) => (await shop.requests(filters)).map(({ method, code }) => `${method} ${code}`);
    const cancel = `POST /v1/recurring/charges/${modernId}/cancel null`;

    expect(await found({ status: 'failed' })).to.deep.equal(['Recur 5009']);
    expect(await found({ status: 'declined' })).to.deep.equal(['Recur 2', 'POST /v1/charges card_declined']);
    expect(await found({ method: 'RECUR', source: 'library' })).to.deep.equal(['Recur 100', 'Recur 100', 'Recur 2']);
    expect(await found({ api: 'legacy', source: 'client' })).to.deep.equal(['Recur 5009', 'CancelRecurring 101']);
    expect(await found({ method: 'POST /v1/recurring/charges/{id}/cancel' })).to.deep.equal([cancel]);
    expect(await found({ recurring_id: 1000 })).to.deep.equal(['Recur 100', cancel]);
    expect(await found({ recurring_id: 1001 })).to.deep.equal(['Recur 100', 'CancelRecurring 101']);
    expect(await found({ has_ignored_fields: true })).to.deep.equal(['Recur 5009']);
    expect(await found({ method: 'GetPlans' })).to.deep.equal([]);
  });

  it('find the call that made a subscription, in each format of reply', async () => {
    const other = await site.openShop();
    const fields = { type: 'Recur', amount: 0, customer: { first_name: 'A' }, recur: { interval: 30 } };
    for (const format of ['xml', 'json', 'php'])
      await request(other.urls.legacy, { method: 'POST', json: { ...other.authentication, ...fields, format } });

    for (const [index, format] of ['xml', 'json', 'php'].entries()) {
      const found = await other.requests({ recurring_id: 1000 + index });
      expect(found.map(({ fields }) => fields.format)).to.deep.equal([format]);
    }
  });

  it('refuse a name or a value that could never match', async () => {
    const refusals = {
      '/notifications?staus=failed':
        '"staus" is not a known parameter; did you mean status? The parameters are offset,',
      '/notifications?status=faild': 'status: Invalid option',
      '/notifications?action=recuring_charge': 'action: Invalid option',
      '/notifications?recurring_id=undefined': 'recurring_id: expected a legacy or a modern ID',
      '/emails?api=legacy': '"api" is not a known parameter',
      '/requests?method=Recurr': 'method: expected a legacy method',
      '/coupons?status=used': '"status" is not a known parameter',
      '/snapshot?pretty': 'This route takes none',
    };
    for (const [path, message] of Object.entries(refusals)) {
      const { status, body } = await shop.control('GET', path);
      expect(status, path).to.equal(400);
      expect(body.error).to.include(message);
    }
    expect((await shop.control('DELETE', '/requests?status=ok')).status).to.equal(400);
  });

  it("never take a declined Recur's missing ID for every subscription", async () => {
    const other = await site.openShop();
    const terms = { amount: 5, credit_card: cardNumbered(DECLINED), recur: { interval: 30 } };
    const { declined, recurring_id } = await other.attempt('Recur', terms);

    expect(declined).to.equal(true);
    expect(await refusalOf(other.addFault({ kind: 'decline', recurring_id }))).to.include('recurring_id is undefined');
    expect(await refusalOf(other.notifications({ recurring_id }))).to.include('recurring_id is undefined');
    expect(await refusalOf(other.setProfile({ recurring_id }))).to.include('recurring_id is undefined');
    expect((await other.control('GET', '/faults')).body.total).to.equal(0);
  });

  it('are refused where they would be passed over', async () => {
    const other = await site.openShop();
    await other.addFault({ kind: 'decline' });

    const { status, body } = await other.control('DELETE', '/faults', { kind: 'delay' });

    expect([status, body.error]).to.deep.equal([400, '"kind" is not a known field. This route takes none.']);
    expect(await refusalOf(other.requests({ limit: 1 }))).to.include('no offset or limit');
    expect((await other.control('DELETE', '/faults', {})).body).to.deep.equal({ removed: 1 });
  });
});
