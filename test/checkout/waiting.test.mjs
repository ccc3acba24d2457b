import { expect } from 'chai';
import { describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';
import { PAYPAL, RETURN_URL, openPayPalShop, visit } from './support.mjs';

const refusalOf = (promise) => promise.then(expect.fail, ({ status, message }) => `${status} ${message}`);

describeOnEachDatabase('While a buyer has not answered', (site) => {
  it('the daily run leaves the records alone, and a late approval keeps their dates', async () => {
    const shop = await openPayPalShop(site);
    const [atOnce, afterTrial, single] = [await shop.recur(), await shop.recur({ free_trial: 3 }), await shop.charge()];
    expect(await shop.advance({ days: 12 })).to.include({ payments: 0, declines: 0 });

    for (const { redirect } of [atOnce, afterTrial, single]) await shop.approveCheckout(redirect);
    await shop.advance({ days: 8 });

    const daysOf = async ({ recurring_id }) => (await paymentsOf(shop, recurring_id)).map((text) => text.slice(5, 10));
    expect(await daysOf(atOnce)).to.deep.equal(['01-27', '01-28', '02-04']);
    expect(await daysOf(afterTrial)).to.deep.equal(['01-28', '01-29']);
    expect((await shop.call('GetCharge', single)).charge).to.include({ status: 'ok', date: '2030-01-15 09:00:00' });
  });

  const CANCELLED = 'has cancelled this';
  const MEANWHILE = {
    'a cancellation': [CANCELLED, (shop, sale) => shop.call('CancelRecurring', sale)],
    'a renewal': [CANCELLED, (shop, { recurring_id }) => shop.recur({}, { renew: recurring_id })],
    DeleteCustomer: [CANCELLED, (shop, sale) => shop.call('DeleteCustomer', sale)],
    DeleteGateway: [CANCELLED, (shop) => shop.call('DeleteGateway', PAYPAL)],
    UpdateGateway: ['disabled its gateway', (shop) => shop.call('UpdateGateway', { ...PAYPAL, enabled: 0 })],
    'the term': ['ended on 2030-02-04', (shop) => shop.advance({ days: 20 })],
  };
  for (const [what, [reason, happen]] of Object.entries(MEANWHILE)) {
    it(`approval after ${what} takes nothing, and says "${reason}"`, async () => {
      const shop = await openPayPalShop(site);
      const sale = await shop.recur({ occurrences: 2 });
      await happen(shop, sale);

      const { location, text } = await visit(sale, 'approve');

      expect(location).to.equal(null);
      expect(text).to.include(reason).and.not.include('buyer=approve');
      expect(await refusalOf(shop.approveCheckout(sale.redirect)))
        .to.match(/^409/)
        .and.include(reason);
      expect(await paymentsOf(shop)).to.deep.equal([]);
      expect((await shop.recurring(sale.recurring_id)).status).to.equal('inactive');
    });
  }

  it('a deleted customer can pay, as with a card, but not on a deleted gateway', async () => {
    const shop = await openPayPalShop(site);
    const { customer_id, redirect } = await shop.charge();
    await shop.call('DeleteCustomer', { customer_id });

    for (const sale of [await shop.charge({ customer_id }), await shop.recur({}, { customer_id })])
      expect((await visit(sale, 'approve')).location).to.equal(RETURN_URL);
    await shop.call('DeleteGateway', PAYPAL);

    expect(await refusalOf(shop.approveCheckout(redirect))).to.include('deleted its gateway');
    expect((await shop.call('GetCharges', { status: 'ok' })).charges.charge).to.have.length(2);
  });

  it('a recorded payment stands in for the next one, and leaves the checkout open', async () => {
    const shop = await openPayPalShop(site);
    const { recurring_id } = await shop.recur();

    await shop.call('RecordSubscriptionPayment', { recurring_id, amount: '7' });
    await shop.approveCheckout();
    await shop.restore(await shop.snapshot());
    await shop.advance({ days: 20 });

    expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 7.00', '2030-01-15 10.00', '2030-02-04 10.00']);
  });

  it('a renewed subscription is cancelled already, and stays so if the buyer gives up', async () => {
    const shop = await openPayPalShop(site);
    const old = await shop.subscribe({}, { gateway_id: 1000 });

    const { recurring_id } = await shop.recur({}, { renew: old });
    await shop.abandonCheckout();

    expect(await shop.recurring(old)).to.include({ status: 'inactive', renewed: String(recurring_id) });
  });

  it('a snapshot has no token, keeps the link in its own account, and gets another in a copy', async () => {
    const shop = await openPayPalShop(site);
    const sale = await shop.recur();
    const snapshot = await shop.snapshot();
    const copy = await site.openShop();
    await copy.restore(snapshot);
    await shop.abandonCheckout();
    await shop.restore(snapshot);

    expect(JSON.stringify(snapshot)).not.to.include(sale.redirect.slice(-22));
    expect(await refusalOf(copy.approveCheckout(sale.redirect))).to.match(/^404/);
    expect((await visit((await copy.checkouts())[0], 'approve')).location).to.equal(RETURN_URL);
    expect([await paymentsOf(copy), await paymentsOf(shop)]).to.deep.equal([['2030-01-15 10.00'], []]);
    expect((await visit(sale, 'approve')).location).to.equal(RETURN_URL);
  });

  it('a snapshot whose checkout fits no record is refused', async () => {
    const shop = await openPayPalShop(site);
    await shop.recur();
    const snapshot = await shop.snapshot();

    for (const subscription_id of [null, 1001]) {
      snapshot.tables.checkouts.rows[0].subscription_id = subscription_id;
      expect(await refusalOf(shop.restore(snapshot))).to.include('checkouts 1');
    }
  });

  it('a reset ends the link, though a later checkout has the same IDs', async () => {
    const first = await openPayPalShop(site);
    const sale = await first.charge();
    await first.reset();
    const shop = await openPayPalShop({ openShop: () => first });

    expect((await shop.charge()).charge_id).to.equal(sale.charge_id);
    expect((await visit(sale, 'approve')).status).to.equal(404);
  });

  it('a purge takes the checkouts of what it removes', async () => {
    const shop = await openPayPalShop(site);
    const [single, recurring] = [await shop.charge(), await shop.recur()];

    await shop.rest('POST', '/merchant/purge-test-data', { delete_transactions: true });
    expect([(await visit(single)).status, (await visit(recurring)).status]).to.deep.equal([404, 200]);
    await shop.restore(await shop.snapshot());

    await shop.rest('POST', '/merchant/purge-test-data');
    expect(await shop.checkouts()).to.deep.equal([]);
  });
});
