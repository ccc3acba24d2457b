import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';
import { chargeDays, newPlan, noticesOf } from './helpers.mjs';

/** A shop with one subscription, which began today. */
async function subscribed(site, terms) {
  const shop = await site.openShop();
  const recurring_id = await shop.subscribe(terms);
  const change = (method, fields) => shop.call(method, { recurring_id, ...fields });
  return { shop, id: recurring_id, change, update: (fields) => change('UpdateRecurring', fields) };
}

describeOnEachDatabase('UpdateRecurring', (site) => {
  for (const [next_charge_date, following] of [
    ['2030-01-15', '2030-02-14'],
    ['2030-01-05', '2030-02-04'],
  ]) {
    it(`takes a payment moved to ${next_charge_date} in the next run, once, and counts on from its due date`, async () => {
      const { shop, id, update } = await subscribed(site);

      await update({ next_charge_date });
      await shop.advance({ days: 30 });

      expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-16', following]);
    });
  }

  it('takes one payment a day when several are overdue', async () => {
    const { shop, id, update } = await subscribed(site);

    await update({ next_charge_date: '2029-12-01' });
    await shop.advance({ days: 5 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-16', '2030-01-17']);
    expect((await shop.recurring(id)).next_charge_date).to.equal('2030-01-30');
  });

  it('reopens billing and lifts the cap with a later end', async () => {
    const { shop, id, update } = await subscribed(site, { interval: 10, occurrences: 1 });

    await update({ end_date: '2030-02-05' });
    await shop.advance({ days: 30 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-25', '2030-02-04']);
  });

  it('keeps the cap with an earlier end', async () => {
    const { shop, id, update } = await subscribed(site, { occurrences: 3 });

    await update({ end_date: '2030-04-01', recur: { interval: 5 } });
    await shop.advance({ days: 80 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-02-14', '2030-02-19']);
  });

  it('does not bill the dates that went by while the cap held', async () => {
    const { shop, id, update } = await subscribed(site, { occurrences: 2 });
    await update({ recur: { interval: 5 } });
    await shop.advance({ to: '2030-03-02' });

    await update({ end_date: '2030-03-17' });
    await shop.advance({ days: 5 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-02-14', '2030-03-06']);
  });

  it('brings back the payment that an earlier end had cut off', async () => {
    const { shop, id, update } = await subscribed(site);

    await update({ end_date: '2030-02-01' });
    expect((await shop.recurring(id)).next_charge_date).to.equal('2030-02-01');

    await update({ end_date: '2030-03-01' });
    expect((await shop.recurring(id)).next_charge_date).to.equal('2030-02-14');
  });

  it('expires in the next run when the end is past, before an overdue payment', async () => {
    const { shop, id, update } = await subscribed(site, { notification_url: (await startReceiver()).url });

    await update({ end_date: '2030-01-10', next_charge_date: '2030-01-05' });
    await shop.advance({ days: 2 });

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15']);
    expect(await noticesOf(shop, /expire$/)).to.deep.equal(['2030-01-16 recurring_expire']);
  });

  it('moves the reminders with the dates', async () => {
    const { shop, update } = await subscribed(site, { notification_url: (await startReceiver()).url });

    await update({ next_charge_date: '2030-01-25' });
    await shop.advance({ days: 9 });

    expect(await noticesOf(shop, /_in_/)).to.deep.equal(['2030-01-18 recurring_autorecur_in_week']);
  });

  it("clears the URL, so that the plan's current one counts again", async () => {
    const { url } = await startReceiver();
    const { shop, id, change, update } = await subscribed(site);
    const plan_id = await newPlan(shop);
    await change('ChangeRecurringPlan', { plan_id });
    await update({ notification_url: `${url}/own` });

    await update({ notification_url: '' });
    await shop.call('UpdatePlan', { plan_id, notification_url: `${url}/plan` });

    expect((await shop.recurring(id)).notification_url).to.equal(`${url}/plan`);
  });
});

describeOnEachDatabase('ChangeRecurringPlan', (site) => {
  it("replaces a first amount that is still to come, and ignores the plan's trial", async () => {
    const { shop, id, change } = await subscribed(site, { amount: '15', free_trial: 2 });

    await change('ChangeRecurringPlan', { plan_id: await newPlan(shop, { interval: 3, free_trial: 9 }) });
    await shop.advance({ days: 5 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-17 20.00', '2030-01-20 20.00']);
  });

  it('leaves a cancelled subscription inactive', async () => {
    const { shop, id, change } = await subscribed(site);
    await change('CancelRecurring');

    await change('ChangeRecurringPlan', { plan_id: await newPlan(shop) });
    await shop.advance({ days: 31 });

    expect(await shop.recurring(id)).to.include({ amount: '20.00', status: 'inactive' });
    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15']);
  });
});

describeOnEachDatabase('CancelRecurring', (site) => {
  it('leaves the end alone when the next payment is overdue, and does not take it', async () => {
    const { shop, id, change, update } = await subscribed(site);
    await update({ next_charge_date: '2030-01-15' });

    await change('CancelRecurring');
    await shop.advance({ days: 1 });

    expect((await shop.recurring(id)).end_date).to.equal('2032-01-15');
    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15']);
  });
});

describeOnEachDatabase('RecordSubscriptionPayment', (site) => {
  it('takes the place of the next payment, and counts toward the cap', async () => {
    const { shop, id, change } = await subscribed(site, { occurrences: 3 });

    await change('RecordSubscriptionPayment', { amount: '7' });
    await shop.advance({ days: 95 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00', '2030-01-15 7.00', '2030-03-16 10.00']);
  });

  it('counts from the end when that comes before the next payment', async () => {
    const { change, update } = await subscribed(site);
    await update({ end_date: '2030-02-01' });

    const reply = await change('RecordSubscriptionPayment', { amount: '10' });

    expect(reply).to.include({ next_charge: '2030-03-03', end_date: '2030-04-02' });
  });

  it('books a payment on a cancelled subscription, which stays inactive', async () => {
    const { shop, id, change } = await subscribed(site);
    await change('CancelRecurring');

    await change('RecordSubscriptionPayment', { amount: '7' });
    await shop.advance({ days: 65 });

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00', '2030-01-15 7.00']);
    expect((await shop.recurring(id)).status).to.equal('inactive');
  });
});
