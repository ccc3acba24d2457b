import { expect } from 'chai';
import { DECLINED, allOf, cardNumbered, describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';
import { cardUntil, chargeDays, listed, newCustomer, newPlan, recur } from './helpers.mjs';

describeOnEachDatabase('Recur', (site) => {
  it('prefers customer_id to a customer node', async () => {
    const shop = await site.openShop();
    const customer_id = await newCustomer(shop);

    const id = await shop.subscribe({}, { customer_id, customer: { first_name: 'Bo', last_name: 'Other' } });

    expect((await shop.recurring(id)).customer.first_name).to.equal('Ada');
    expect(await listed(shop, 'Customer')).to.deep.equal([0]);
  });

  it('names a customer who has no name after the card', async () => {
    const shop = await site.openShop();

    const id = await shop.subscribe({}, { customer: { city: 'Bonn' } });

    expect((await shop.recurring(id)).customer).to.include({ first_name: 'Ada', last_name: 'Tester', city: 'Bonn' });
  });

  it("lets a 0 switch off a plan's trial and count", async () => {
    const shop = await site.openShop();
    const plan_id = await newPlan(shop, { free_trial: 10, occurrences: 2 });

    const id = await shop.subscribe({ plan_id, free_trial: 0, occurrences: 0 });

    expect(await shop.recurring(id)).to.include({ start_date: '2030-01-15', end_date: '2032-01-15', amount: '20.00' });
  });

  it('runs an open-ended subscription for open_ended_days from its start', async () => {
    const shop = await site.openShop({ open_ended_days: 61 });
    const id = await shop.subscribe({ free_trial: 5 });

    await shop.advance({ days: 70 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-20', '2030-02-19', '2030-03-21']);
    expect(await shop.recurring(id)).to.include({ status: 'inactive', cancel_date: '2030-03-22' });
  });

  it('takes no payment when the end is the start', async () => {
    const shop = await site.openShop();
    const id = await shop.subscribe({ start_date: '2030-01-20', end_date: '2030-01-20' });

    await shop.advance({ days: 5 });

    expect(await paymentsOf(shop, id)).to.deep.equal([]);
    expect(await shop.recurring(id)).to.include({ status: 'inactive', number_occurrences: '0' });
  });

  it('ends at the start when the card expires during the trial', async () => {
    const shop = await site.openShop();

    const id = await shop.subscribe({ free_trial: 60 }, { credit_card: cardUntil(1, 30) });

    expect(await shop.recurring(id)).to.include({ start_date: '2030-03-16', end_date: '2030-03-16' });
  });

  it('keeps an end that comes before the first payment that the card would miss', async () => {
    const shop = await site.openShop();

    const id = await shop.subscribe({ end_date: '2030-03-10' }, { credit_card: cardUntil(2, 30) });

    expect((await shop.recurring(id)).end_date).to.equal('2030-03-10');
  });

  it('stops the longest term at the end of the calendar', async () => {
    const shop = await site.openShop();
    const customer_id = await newCustomer(shop);

    const id = await shop.subscribe(
      { interval: 36500, occurrences: 2147483647 },
      { amount: '0', customer_id, credit_card: '' },
    );

    expect(await shop.recurring(id)).to.include({ end_date: '9999-12-31', number_occurrences: '80' });
  });

  for (const [what, credit_card] of [
    ['an expired card', cardUntil(12, 29)],
    ['sixteen zeros', cardNumbered('0000000000000000')],
  ]) {
    it(`declines ${what}, and deletes the customer made for it`, async () => {
      const shop = await site.openShop();

      expect(await recur(shop, {}, { credit_card })).to.include({ response_code: 2 });

      const [charge] = await allOf(shop, 'Charge');
      expect([charge.status, charge.customer.status]).to.deep.equal(['failed', 'deleted']);
    });
  }

  it('keeps an existing customer after a decline', async () => {
    const shop = await site.openShop();

    await recur(shop, {}, { customer_id: await newCustomer(shop), credit_card: cardNumbered(DECLINED) });

    expect(await listed(shop, 'Customer')).to.deep.equal([0]);
  });

  it('checks the card although the first interval is free', async () => {
    const shop = await site.openShop();

    const reply = await recur(shop, { amount: '9.99' }, { amount: '0', credit_card: cardNumbered(DECLINED) });

    expect(reply).to.include({ response_code: 2, reason: 'Card declined' });
    expect(await listed(shop, 'Charge')).to.deep.equal([]);
  });

  it('renews a subscription that has expired, and leaves its dates', async () => {
    const shop = await site.openShop();
    const renew = await shop.subscribe({ interval: 5, occurrences: 1 });
    await shop.advance({ days: 9 });

    const id = await shop.subscribe({}, { renew });

    expect(await shop.recurring(renew)).to.include({ renewed: `${id}`, cancel_date: '2030-01-20' });
  });
});
