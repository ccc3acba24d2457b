import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED_LATER, cardNumbered, describeOnEachDatabase, modernVisa, paymentsOf } from '../support/shop.mjs';

const read = async (shop, path) => (await shop.control('GET', path)).body;

const paymentsIn = ({ timeline }) =>
  timeline.flatMap(({ date, payments }) => payments.map(({ status, amount }) => `${date} ${status} ${amount}`));

const subscribeInV1 = (shop, fields = {}) =>
  shop.v1('POST', '/recurring/charges', {
    amount: 500,
    method: modernVisa,
    schedule: { interval_unit: 'MONTH', interval_delay: 1, start: '2030-01-31' },
    ...fields,
  });

describeOnEachDatabase("The console's control routes", (site) => {
  describe('the list of subscriptions', () => {
    let shop, modern;
    const namesFor = async (query) => (await read(shop, `/subscriptions?${query}`)).results.map(({ name }) => name);

    before(async () => {
      shop = await site.openShop();
      await shop.subscribe({}, { customer: { first_name: 'Émile', last_name: 'Sample', email: 'e@example.com' } });
      await shop.subscribe({}, { customer: { first_name: 'Bo', last_name: 'Sample', company: '100% Tea' } });
      await shop.call('CancelRecurring', { recurring_id: 1001 });
      modern = await subscribeInV1(shop, { reference: 'order-7' });
    });

    it('has those of both APIs', async () => {
      const { results, total } = await read(shop, '/subscriptions');

      expect(total).to.equal(3);
      expect(results[0]).to.include({ recurring_id: 1000, amount: '10.00', active: true, next_payment: '2030-02-14' });
      expect(results[2]).to.include({ recurring_id: null, modern_id: modern.id, interval_unit: 'MONTH' });
    });

    it('needs every word to match, in any letter case', async () => {
      expect(await namesFor('search=SAMPLE')).to.deep.equal(['Émile Sample', 'Bo Sample']);
      expect(await namesFor('search=sample+émi')).to.deep.equal(['Émile Sample']);
    });

    it('takes no character as a wildcard', async () => {
      expect(await namesFor('search=%25')).to.deep.equal(['Bo Sample']);
      expect(await namesFor('search=_')).to.deep.equal([]);
    });

    it('finds a legacy ID, a modern ID and a reference', async () => {
      expect(await namesFor('search=1001')).to.deep.equal(['Bo Sample']);
      expect(await namesFor(`search=${modern.id}`)).to.deep.equal(['Ada Tester']);
      expect(await namesFor('search=order-7')).to.deep.equal(['Ada Tester']);
    });

    it('filters by status', async () => {
      expect(await namesFor('status=active')).to.deep.equal(['Émile Sample', 'Ada Tester']);
      expect(await namesFor('status=ended&search=sample')).to.deep.equal(['Bo Sample']);
    });

    it('pages, and counts all matches', async () => {
      const { results, total } = await read(shop, '/subscriptions?search=sample&order=newest&offset=1&limit=1');

      expect(results.map(({ recurring_id }) => recurring_id)).to.deep.equal([1000]);
      expect(total).to.equal(2);
    });

    it("shows nothing of another account's", async () => {
      const other = await site.openShop();

      expect(await read(other, '/subscriptions?search=sample')).to.deep.equal({ results: [], total: 0 });
      expect((await other.control('GET', `/subscriptions/${modern.id}`)).status).to.equal(404);
      expect((await other.control('GET', '/subscriptions/1000')).status).to.equal(404);
    });
  });

  describe('one subscription', () => {
    it('is what each API shows', async () => {
      const shop = await site.openShop();
      const id = await shop.subscribe();

      const { legacy, modern, modern_id } = await read(shop, `/subscriptions/${id}`);

      expect(legacy).to.deep.equal(await shop.recurring(id));
      expect(modern).to.deep.equal(await shop.v1('GET', `/recurring/charges/${modern_id}`));
    });

    it('foretells the payments that are then taken', async () => {
      const shop = await site.openShop({ time_zone: 'Pacific/Auckland' });
      const id = await shop.subscribe({ free_trial: 10, amount: '7.00', occurrences: 3 });
      const foretold = paymentsIn(await read(shop, `/subscriptions/${id}`));

      await shop.advance({ days: 200 });

      const taken = await paymentsOf(shop, id);
      expect(taken).to.deep.equal(['2030-01-25 10.00', '2030-02-24 7.00', '2030-03-26 7.00']);
      expect(foretold).to.deep.equal(taken.map((payment) => payment.replace(' ', ' scheduled ')));
      expect(paymentsIn(await read(shop, `/subscriptions/${id}`))).to.deep.equal(
        taken.map((payment) => payment.replace(' ', ' paid ')),
      );
    });

    it('has a refund, each decline and the retry, with the notifications of their day', async () => {
      const shop = await site.openShop({ failures_allowed: 3 });
      const { url } = await startReceiver();
      const terms = { notification_url: url, occurrences: 2 };
      const id = await shop.subscribe(terms, { credit_card: cardNumbered(DECLINED_LATER) });
      await shop.call('Refund', { charge_id: 1000 });
      await shop.advance({ days: 31 });

      const shown = await read(shop, `/subscriptions/${id}`);

      expect(paymentsIn(shown)).to.deep.equal([
        '2030-01-15 refunded 10.00',
        '2030-02-14 declined 10.00',
        '2030-02-15 declined 10.00',
        '2030-02-16 scheduled 10.00',
      ]);
      expect(shown.timeline[0].notifications.map(({ action }) => action)).to.include('recurring_charge');
    });

    it('shows a skipped payment of an endless recurring charge', async () => {
      const shop = await site.openShop();
      const { id } = await subscribeInV1(shop);
      const [pending] = (await shop.v1('GET', `/recurring/charges/${id}/occurrences`)).results;
      await shop.v1('POST', `/recurring/charges/${id}/occurrences/${pending.id}/ignore`);

      const shown = await read(shop, `/subscriptions/${id}`);

      expect(shown).to.include({ legacy: null, payments_left: null });
      expect(paymentsIn(shown).slice(0, 2)).to.deep.equal(['2030-01-31 skipped 5.00', '2030-02-28 scheduled 5.00']);
    });

    it('keeps a long history short, and says so', async () => {
      const shop = await site.openShop();
      const id = await shop.subscribe({ interval: 1 });
      await shop.advance({ days: 105 });

      const shown = await read(shop, `/subscriptions/${id}`);

      expect(shown.has_earlier).to.equal(true);
      expect(shown.timeline).to.have.length(105);
    });
  });

  it('gives the next payment, leaving out those that a disabled gateway holds up', async () => {
    const shop = await site.openShop();
    const { gateway_id } = await shop.call('NewGateway', { gateway_type: 'authnet' });
    await shop.subscribe({ interval: 7 }, { gateway_id });
    await shop.subscribe({ interval: 10 });
    expect(await read(shop, '/overview')).to.include({ next_payment: '2030-01-22' });

    await shop.call('UpdateGateway', { gateway_id, enabled: 0 });

    expect(await read(shop, '/overview')).to.include({ next_payment: '2030-01-25' });
  });

  it('counts the subscriptions and charges of both APIs', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    await shop.subscribe({}, { credit_card: cardNumbered(DECLINED_LATER) });
    await subscribeInV1(shop);

    await shop.advance({ days: 30 });

    expect(await read(shop, '/totals')).to.deep.equal({
      active_subscriptions: 2,
      approved_charges: 4,
      declined_charges: 1,
      last_payment_failed: 1,
      failed_notifications: 0,
      pending_notifications: 0,
      failed_emails: 0,
      failed_requests: 0,
      requests_with_ignored_fields: 0,
    });
  });

  it('names only usable records as samples', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    await shop.call('CancelRecurring', { recurring_id: await shop.subscribe() });
    await shop.call('Refund', { charge_id: 1001 });

    expect(await read(shop, '/samples')).to.include({ subscription: 1000, charge: 1000, plan: null });
  });

  it('makes a plan that the legacy API has, and refuses a bad one', async () => {
    const shop = await site.openShop();

    const { body: plan } = await shop.control('POST', '/plans', { name: 'Pro', amount: '19.5', interval: 30 });
    const refusal = await shop.control('POST', '/plans', { name: 'Bad', amount: 'lots', interval: 30 });

    expect((await shop.call('GetPlan', { plan_id: plan.id })).plan).to.include({ name: 'Pro', amount: '19.50' });
    expect(refusal.status).to.equal(400);
    expect(refusal.body.error).to.match(/^amount: expected an amount/);
    expect(await read(shop, '/plans')).to.deep.equal({ results: [plan], total: 1 });
  });

  it('leaves the journal and the faults alone', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    await shop.addFault({ kind: 'unavailable' });

    for (const path of ['/overview', '/totals', '/samples', '/subscriptions', '/subscriptions/1000', '/plans']) {
      expect((await shop.control('GET', path)).status, path).to.equal(200);
    }
    await shop.control('POST', '/plans', { name: 'Pro', amount: '1.00', interval: 30 });

    expect(await shop.requests()).to.have.length(1);
    expect((await read(shop, '/faults')).total).to.equal(1);
  });
});
