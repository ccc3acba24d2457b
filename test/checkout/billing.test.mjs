import { expect } from 'chai';
import { chargeDays, noticesOf } from '../legacy/helpers.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED, DECLINED_LATER, allOf, cardNumbered, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { openPayPalShop } from './support.mjs';

async function approved(shop, terms, fields) {
  const { recurring_id } = await shop.recur(terms, fields);
  await shop.approveCheckout();
  return recurring_id;
}

describeOnEachDatabase('A subscription that PayPal bills', (site) => {
  for (const dialect of ['receivepay', 'opengateway']) {
    it(`ends silently with the last of several payments, in ${dialect}`, async () => {
      const shop = await openPayPalShop(site, { dialect });
      const id = await approved(shop, { occurrences: 3, notification_url: (await startReceiver()).url });

      await shop.advance({ days: 40 });

      const { status, cancel_date, end_date, number_occurrences } = await shop.recurring(id);
      expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-25', '2030-02-04']);
      expect([status, number_occurrences, cancel_date.slice(0, 10), end_date.slice(0, 10)]).to.deep.equal([
        'inactive',
        '3',
        '2030-02-04',
        '2030-02-14',
      ]);
      expect((await noticesOf(shop)).at(-1)).to.equal('2030-02-04 recurring_charge');
    });

    it(`takes no change and no refund, in ${dialect}`, async () => {
      const shop = await openPayPalShop(site, { dialect });
      const recurring_id = await approved(shop);
      const before = await shop.snapshot();

      const replies = [
        await shop.legacy('UpdateRecurring', { recurring_id, amount: '1' }),
        await shop.legacy('UpdateCreditCard', { recurring_id, credit_card: visa, gateway_id: 1000 }),
        await shop.legacy('Refund', { charge_id: 1000 }),
      ];

      expect(replies.map(({ error }) => error)).to.deep.equal([5016, 5016, 5020]);
      expect(await shop.snapshot()).to.deep.equal(before);
    });
  }

  it('shows the digits of a card that was sent, and follows the profile and not the card', async () => {
    const shop = await openPayPalShop(site);
    const id = await approved(shop, {}, { credit_card: cardNumbered(DECLINED) });

    await shop.advance({ days: 10 });
    await shop.setProfile({ status: 'Cancelled' });
    await shop.advance({ days: 10 });

    const charges = (await allOf(shop, 'Charge')).map(({ status, card_last_four }) => `${status} ${card_last_four}`);
    expect(charges).to.deep.equal(['ok 0002', 'ok 0002', 'failed 0002']);
    expect(await shop.recurring(id)).to.include({ status: 'inactive', card_last_four: '0002' });
  });

  it('is retried as any other, and pays again once its profile is mended', async () => {
    const shop = await openPayPalShop(site, { failures_allowed: 3 });
    const [recurring_id, other] = [await approved(shop), await approved(shop)];
    await shop.setProfile({ recurring_id, failed_payments: 1 });
    await shop.advance({ days: 10 });

    expect(await shop.setProfile({ recurring_id, status: 'Suspended' })).to.include({ failed_payments: 1 });
    await shop.advance({ days: 1 });
    await shop.setProfile({ recurring_id, failed_payments: 0 });
    await shop.advance({ days: 1 });

    expect(await chargeDays(shop, recurring_id, 'failed')).to.deep.equal(['2030-01-25', '2030-01-26']);
    expect(await chargeDays(shop, recurring_id)).to.deep.equal(['2030-01-15', '2030-01-27']);
    expect(await chargeDays(shop, other)).to.deep.equal(['2030-01-15', '2030-01-25']);
  });

  it('is not what a card with no return_url makes, in the receivepay dialect', async () => {
    const shop = await openPayPalShop(site);

    const reply = await shop.call('Recur', {
      amount: '10',
      credit_card: cardNumbered(DECLINED_LATER),
      recur: { interval: 5 },
    });
    await shop.call('UpdateRecurring', { recurring_id: reply.recurring_id, amount: '12' });
    await shop.advance({ days: 5 });

    expect(reply).not.to.have.property('redirect');
    expect((await shop.call('Refund', reply)).response_code).to.equal(50);
    expect(await chargeDays(shop, reply.recurring_id, 'failed')).to.deep.equal(['2030-01-20']);
    expect((await shop.control('POST', '/profile', { status: 'Cancelled' })).status).to.equal(404);
  });

  it('is not a free one, whose recorded payment can be refunded', async () => {
    const shop = await openPayPalShop(site);
    const free = await shop.recur({}, { amount: 0 });
    const payment = await shop.call('RecordSubscriptionPayment', { recurring_id: free.recurring_id, amount: 5 });

    expect((await shop.call('GetCharge', free)).charge.card_last_four).to.equal('0');
    expect((await shop.legacy('Refund', payment)).response_code).to.equal(50);
  });

  it('is not what release 1 stored on such a gateway: that bills its card, and expires with notice', async () => {
    const stored = await site.openShop({ dialect: 'opengateway' });
    const paying = await stored.subscribe({
      interval: 5,
      occurrences: 2,
      notification_url: (await startReceiver()).url,
    });
    const declining = await stored.subscribe({ interval: 5 }, { credit_card: cardNumbered(DECLINED_LATER) });
    await stored.advance({ days: 0 });
    const snapshot = await stored.snapshot();
    snapshot.version = 1;
    snapshot.tables.gateways.rows[0].type = 'paypal_standard';
    for (const row of snapshot.tables.subscriptions.rows) delete row.profile;
    delete snapshot.tables.checkouts;

    await stored.restore(snapshot);
    await stored.advance({ days: 10 });

    expect(await chargeDays(stored, paying)).to.deep.equal(['2030-01-15', '2030-01-20']);
    expect(await chargeDays(stored, declining, 'failed')).to.deep.equal(['2030-01-20']);
    expect(await noticesOf(stored, /expire/)).to.deep.equal(['2030-01-25 recurring_expire']);
  });

  it('is still one in an imported copy', async () => {
    const shop = await openPayPalShop(site, { dialect: 'opengateway' });
    const id = await approved(shop, { occurrences: 2 });
    const { account } = await site.emulator.importAccount({
      from: shop.urls.legacy,
      ...shop.authentication,
      now: '2030-01-15T10:00:00Z',
    });

    await account.setProfile({ status: 'Cancelled' });
    await account.advance({ days: 10 });

    expect(await chargeDays(account, id, 'failed')).to.deep.equal(['2030-01-25']);
  });
});
