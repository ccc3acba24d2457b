import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED, DECLINED_LATER, cardNumbered, describeOnEachDatabase, modernVisa, visa } from '../support/shop.mjs';

const rowsOf = async (shop, path) => (await shop.control('GET', path)).body.results;
const monthly = { interval_unit: 'MONTH', interval_delay: 1, start: '2030-01-31' };
const subscribeInV1 = async (shop, method = modernVisa) =>
  (await shop.v1('POST', '/recurring/charges', { amount: 500, method, schedule: monthly })).id;

describeOnEachDatabase("The console's routes for finding things", (site) => {
  it('say why each subscription ended', async () => {
    const shop = await site.openShop();
    await shop.call('CancelRecurring', { recurring_id: await shop.subscribe() });
    await shop.subscribe({}, { credit_card: cardNumbered(DECLINED_LATER) });
    await shop.subscribe({ occurrences: 2 });
    await shop.subscribe({}, { credit_card: { ...visa, exp_month: 2, exp_year: 2030 } });
    await shop.subscribe({}, { renew: await shop.subscribe() });
    await shop.call('UpdateCreditCard', { recurring_id: await shop.subscribe(), credit_card: visa });
    await shop.v1('DELETE', `/recurring/charges/${await subscribeInV1(shop)}`);

    await shop.advance({ days: 70 });

    expect((await rowsOf(shop, '/subscriptions')).map(({ ended }) => ended && Object.values(ended))).to.deep.equal([
      ['cancelled', '2030-01-15', null],
      ['payment_failed', '2030-02-14', null],
      ['completed', '2030-03-16', null],
      ['card_expired', '2030-03-16', null],
      ['renewed', '2030-01-15', 1005],
      null,
      ['card_replaced', '2030-01-15', 1007],
      null,
      ['deleted', '2030-01-15', null],
    ]);
  });

  it('tell a cancellation between two tries from running out of them', async () => {
    const shop = await site.openShop({ failures_allowed: 2 });
    for (let count = 0; count < 2; count++) await shop.subscribe({}, { credit_card: cardNumbered(DECLINED_LATER) });

    await shop.advance({ days: 30 });
    await shop.call('CancelRecurring', { recurring_id: 1000 });
    await shop.advance({ days: 1 });

    expect((await rowsOf(shop, '/subscriptions')).map(({ ended }) => ended.reason)).to.deep.equal([
      'cancelled',
      'payment_failed',
    ]);
  });

  it('lead to the checkout that a subscription or a charge waits at', async () => {
    const shop = await site.openShop();
    const { gateway_id } = await shop.call('NewGateway', { gateway_type: 'paypal_standard' });
    const sale = {
      gateway_id,
      amount: 5,
      customer: { first_name: 'Bo', last_name: 'Buyer' },
      return_url: 'http://shop.test/ok',
      cancel_url: 'http://shop.test/no',
    };
    const redirects = [
      (await shop.call('Recur', { ...sale, recur: { interval: 30 } })).redirect,
      (await shop.call('Charge', sale)).redirect,
    ];

    const waiting = [
      ...(await rowsOf(shop, '/subscriptions?status=awaiting_buyer')),
      ...(await rowsOf(shop, '/charges?status=pending')),
    ];

    expect(waiting.map(({ checkout_path }) => site.emulator.url + checkout_path)).to.deep.equal(redirects);
    expect(await rowsOf(shop, '/subscriptions?status=ended')).to.deep.equal([]);
  });

  it('mark a failed payment until one goes through', async () => {
    const shop = await site.openShop({ failures_allowed: 3 });
    await shop.subscribe();
    await shop.addFault({ kind: 'decline', recurring_id: await shop.subscribe() });
    await shop.addFault({ kind: 'decline', recurring_id: await subscribeInV1(shop) });
    const marks = async () => (await rowsOf(shop, '/subscriptions')).map((row) => row.last_payment_failed);

    await shop.advance({ days: 30 });
    expect(await marks()).to.deep.equal([false, true, true]);

    await shop.advance({ days: 1 });
    expect(await marks()).to.deep.equal([false, false, true]);
    expect(
      (await rowsOf(shop, '/subscriptions?status=last_payment_failed')).map((row) => row.recurring_id),
    ).to.deep.equal([null]);
    expect(await rowsOf(shop, '/subscriptions?next_payment=2030-03-16')).to.have.length(2);
  });

  it('cancel a subscription of either API, once, and leave the journal alone', async () => {
    const shop = await site.openShop();
    const ids = [await shop.subscribe({ notification_url: (await startReceiver()).url }), await subscribeInV1(shop)];

    for (const id of ids) {
      expect((await shop.control('POST', `/subscriptions/${id}/cancel`)).body.ended.reason).to.equal('cancelled');
      expect((await shop.control('POST', `/subscriptions/${id}/cancel`)).status).to.equal(409);
    }

    expect(await shop.requests()).to.have.length(2);
    expect(await shop.notifications({ action: 'recurring_cancel' })).to.have.length(1);
    expect((await shop.advance({ days: 60 })).payments).to.equal(0);
  });

  describe('for charges and customers', () => {
    let shop;
    before(async () => {
      shop = await site.openShop();
      await shop.subscribe({}, { customer: { first_name: 'Émile', last_name: 'Sample', internal_id: 'u-7' } });
      await shop.subscribe({}, { credit_card: cardNumbered(DECLINED) });
      await shop.v1('POST', '/charges', { amount: 250, method: { ...modernVisa, name: 'Bo Modern' } });
      await shop.advance({ days: 30 });
      await shop.call('Refund', { charge_id: 1002 });
    });

    it('list the charges of both APIs, and no refund', async () => {
      const rows = await rowsOf(shop, '/charges');

      expect(
        rows.map((row) => [row.charge_id, row.name, row.amount, row.status, row.amount_refunded, row.recurring_id]),
      ).to.deep.equal([
        [1000, 'Émile Sample', '10.00', 'approved', '0.00', 1000],
        [1001, 'Ada Tester', '10.00', 'declined', '0.00', null],
        [null, 'Bo Modern', '2.50', 'approved', '0.00', null],
        [1002, 'Émile Sample', '10.00', 'approved', '10.00', 1000],
      ]);
      expect(rows[1]).to.include({ reason: 'Card declined', last_four: '0002' });
    });

    it('filter the charges', async () => {
      const expected = {
        'status=declined': [1001],
        'status=refunded': [1002],
        'recurring_id=1000': [1000, 1002],
        'recurring_id=7': [],
        'customer_id=1001': [1001],
        'search=ÉMILE+1002': [1002],
        'search=0002': [1001],
        'search=MODERN': [null],
      };
      for (const [query, ids] of Object.entries(expected))
        expect(
          (await rowsOf(shop, `/charges?${query}`)).map(({ charge_id }) => charge_id),
          query,
        ).to.deep.equal(ids);
    });

    it('filter the customers', async () => {
      const [found, ...others] = await rowsOf(shop, '/customers?search=U-7');

      expect(found).to.include({ customer_id: 1000, subscriptions: 1, active_subscriptions: 1, deleted: false });
      expect(others).to.deep.equal([]);
      expect((await rowsOf(shop, '/customers?status=deleted')).map(({ customer_id }) => customer_id)).to.deep.equal([
        1001,
      ]);
    });

    it("show nothing of another account's", async () => {
      const other = await site.openShop();

      expect([
        await rowsOf(other, '/charges?search=modern'),
        await rowsOf(other, '/customers?search=1000'),
      ]).to.deep.equal([[], []]);
    });
  });
});
