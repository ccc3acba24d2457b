import { expect } from 'chai';
import { DECLINED, DECLINED_LATER, cardNumbered, describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';
import { cardUntil, chargeDays, newCard, newPlan } from './helpers.mjs';

describeOnEachDatabase('UpdateCreditCard', (site) => {
  for (const [term, asked] of [
    ['count', { occurrences: 4 }],
    ['end', { end_date: '2030-05-01' }],
  ]) {
    it(`brings back the part of a fixed ${term} that the old card had cut off`, async () => {
      const shop = await site.openShop();
      const id = await newCard(shop, await shop.subscribe(asked, { credit_card: cardUntil(1, 30) }));

      await shop.advance({ days: 125 });

      expect(await chargeDays(shop, id)).to.deep.equal(['2030-02-14', '2030-03-16', '2030-04-15']);
    });
  }

  it('cuts a fixed term short for a card that expires first, and remembers it for the next card', async () => {
    const shop = await site.openShop();

    const second = await newCard(shop, await shop.subscribe({ occurrences: 6 }), { credit_card: cardUntil(3, 30) });
    expect(await shop.recurring(second)).to.include({ end_date: '2030-04-15', number_occurrences: '2' });

    const third = await newCard(shop, second);
    expect(await shop.recurring(third)).to.include({ end_date: '2030-07-14', number_occurrences: '5' });
  });

  it('adds no payment to a term that is paid in full', async () => {
    const shop = await site.openShop();
    const id = await newCard(shop, await shop.subscribe({ occurrences: 1 }));

    await shop.restore(await shop.snapshot());
    await shop.advance({ days: 31 });

    expect(await paymentsOf(shop, id)).to.deep.equal([]);
    expect(await shop.recurring(id)).to.include({ status: 'inactive', cancel_date: '2030-02-14' });
  });

  it('keeps a term fixed that a recorded payment has made longer', async () => {
    const shop = await site.openShop();
    const recurring_id = await shop.subscribe({ occurrences: 1 });
    const { end_date } = await shop.call('RecordSubscriptionPayment', { recurring_id, amount: '10' });

    const id = await newCard(shop, recurring_id);

    expect((await shop.recurring(id)).end_date).to.equal(end_date);
  });

  for (const asked of [{ occurrences: 12 }, { end_date: '2031-01-10' }]) {
    it(`remembers the ${Object.keys(asked)} after a payment is recorded past the old card's end`, async () => {
      const shop = await site.openShop();
      const recurring_id = await shop.subscribe(asked, { credit_card: cardUntil(2, 30) });
      await shop.advance({ days: 31 });
      await shop.call('RecordSubscriptionPayment', { recurring_id, amount: '10' });

      const id = await newCard(shop, recurring_id);

      expect(await shop.recurring(id)).to.include({ end_date: '2031-01-10', number_occurrences: '9' });
    });
  }

  it("spreads the payments that are left over a new plan's interval", async () => {
    const shop = await site.openShop();
    const plan_id = await newPlan(shop, { interval: 7, occurrences: 9 });
    const id = await newCard(shop, await shop.subscribe({ occurrences: 3 }), { plan_id });

    await shop.advance({ days: 60 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-02-14 20.00', '2030-02-21 20.00']);
  });

  it('ends an open-ended one open_ended_days from today', async () => {
    const shop = await site.openShop({ open_ended_days: 100 });
    const old = await shop.subscribe();
    await shop.advance({ days: 10 });

    expect((await shop.recurring(await newCard(shop, old))).end_date).to.equal('2030-05-05');
  });

  it('charges on the old end, inside a paid period, when it comes in the last days of an open-ended term', async () => {
    const shop = await site.openShop({ open_ended_days: 40 });
    const old = await shop.subscribe({ interval: 30 });
    await shop.advance({ days: 35 });

    const id = await newCard(shop, old);
    await shop.advance({ days: 10 });

    expect([await chargeDays(shop, old), await chargeDays(shop, id)]).to.deep.equal([
      ['2030-01-15', '2030-02-14'],
      ['2030-02-24'],
    ]);
  });

  it("keeps a coupon's prices and drops its name", async () => {
    const shop = await site.openShop();
    await shop.addCoupon({ code: 'HALF', applies_to: 'all_payments', percent_off: 50 });
    const id = await newCard(
      shop,
      await shop.subscribe({ amount: '30', free_trial: 1, interval: 2 }, { coupon: 'HALF' }),
    );

    await shop.advance({ days: 3 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-16 5.00', '2030-01-18 15.00']);
    expect((await shop.recurring(id)).coupon).to.equal('');
  });

  it('takes over a payment that is being tried again', async () => {
    const shop = await site.openShop({ failures_allowed: 3 });
    const old = await shop.subscribe({ interval: 10, occurrences: 3 }, { credit_card: cardNumbered(DECLINED_LATER) });
    await shop.advance({ days: 11 });

    const id = await newCard(shop, old);
    await shop.advance({ days: 30 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-27', '2030-02-04']);
  });

  it('changes nothing when the card is declined', async () => {
    const shop = await site.openShop();
    const recurring_id = await shop.subscribe();
    const before = await shop.snapshot();

    await shop.call('UpdateCreditCard', { recurring_id, credit_card: cardNumbered(DECLINED) });

    expect(await shop.snapshot()).to.deep.equal(before);
  });
});
