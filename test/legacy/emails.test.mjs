import { expect } from 'chai';
import { DECLINED, DECLINED_LATER, cardNumbered, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { listed, newCard, newCustomer, newEmail, newPlan, recur } from './helpers.mjs';

const email = 'ada@example.com';
const customer = { first_name: 'Ada', last_name: 'Tester', email };

const TRIGGERS = [
  'new_customer',
  'new_recurring',
  'recurring_charge',
  'charge',
  'recurring_cancel',
  'recurring_fail',
  'recurring_expire',
  ...['autorecur', 'expiring'].flatMap((what) => [`recurring_${what}_in_week`, `recurring_${what}_in_month`]),
];

const sent = async (shop, part) => (await shop.emails()).map((each) => each[part]);

describeOnEachDatabase('Email templates', (site) => {
  for (const dialect of ['receivepay', 'opengateway']) {
    it(`fire on every trigger in ${dialect}, with no URL`, async () => {
      const shop = await site.openShop({ dialect });
      for (const trigger of TRIGGERS) await newEmail(shop, { trigger });

      const { customer_id } = await recur(shop, { interval: 40, occurrences: 2 }, { customer });
      await shop.call('Charge', { amount: '1', credit_card: visa, customer_id });
      await shop.call('CancelRecurring', { recurring_id: await shop.subscribe({ free_trial: 1 }, { customer_id }) });
      await shop.subscribe({ free_trial: 1 }, { customer_id, credit_card: cardNumbered(DECLINED_LATER) });
      await shop.advance({ days: 80 });

      expect((await shop.emails()).map(({ created, trigger }) => `${created.slice(5, 10)} ${trigger}`)).to.deep.equal([
        '01-15 new_customer',
        '01-15 new_recurring',
        '01-15 recurring_charge',
        '01-15 charge',
        '01-15 new_recurring',
        '01-15 recurring_cancel',
        '01-15 new_recurring',
        '01-16 recurring_fail',
        '01-24 recurring_autorecur_in_month',
        '02-17 recurring_autorecur_in_week',
        '02-24 recurring_charge',
        '03-05 recurring_expiring_in_month',
        '03-29 recurring_expiring_in_week',
        '04-05 recurring_expire',
      ]);
    });
  }

  it('stay silent for a decline, a new card, a renewed subscription and a deleted customer', async () => {
    const shop = await site.openShop();
    const { recurring_id, customer_id } = await recur(shop, {}, { customer });
    for (const trigger of TRIGGERS) await newEmail(shop, { trigger });

    await recur(shop, {}, { customer, credit_card: cardNumbered(DECLINED) });
    await shop.subscribe({ free_trial: 1 }, { customer_id, renew: await newCard(shop, recurring_id) });
    await shop.call('DeleteCustomer', { customer_id });

    expect(await sent(shop, 'trigger')).to.deep.equal(['new_recurring']);
  });

  it('match one plan, any plan or no plan', async () => {
    const shop = await site.openShop();
    const [gold, silver] = [await newPlan(shop), await newPlan(shop)];
    for (const [name, plan] of Object.entries({ gold, any: 0, none: -1 })) {
      await newEmail(shop, { trigger: 'new_recurring', plan, email_subject: `${name} [[PLAN_ID]]` });
    }

    for (const plan_id of [gold, silver, '']) await shop.subscribe({ plan_id }, { customer });

    expect(await sent(shop, 'subject')).to.deep.equal(['gold 1000', 'any 1000', 'any 1001', 'any ', 'none ']);
  });

  it('are listed by the control API, with a Bcc copy as an entry of its own', async () => {
    const shop = await site.openShop({ email: 'owner@example.com' });
    await newEmail(shop, { bcc_address: 'Client', is_html: 1 });

    await newCustomer(shop, { email });

    const { results, total } = (await shop.control('GET', '/emails')).body;
    const parts = { from: 'shop@example.com', subject: 'Hello', body: 'Welcome.', is_html: true, status: 'recorded' };
    expect(total).to.equal(2);
    expect(results[0]).to.include({ to: email, ...parts });
    expect(results[1]).to.include({ to: 'owner@example.com', ...parts });
  });

  it('follow an update, and stop when deleted', async () => {
    const shop = await site.openShop();
    const { email_id } = await newEmail(shop, { bcc_address: 'books@example.com' });

    await shop.call('UpdateEmail', { email_id, bcc_address: '', to_address: 'ops@example.com' });
    await newCustomer(shop);
    await shop.call('DeleteEmail', { email_id });
    await newCustomer(shop);

    expect(await sent(shop, 'to')).to.deep.equal(['ops@example.com']);
    expect(await listed(shop, 'Email', { deleted: 1 })).to.deep.equal([0]);
  });
});
