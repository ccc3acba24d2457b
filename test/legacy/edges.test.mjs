// The rules behind conformance/edges, where the recordings show one case or one dialect.
import { expect } from 'chai';
import { DECLINED_LATER, cardNumbered, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { listed, newCustomer, newEmail, newPlan } from './helpers.mjs';

const NAME = { first_name: 'Ada', last_name: 'Tester' };
const charge = (fields) => ({ amount: '5', credit_card: visa, ...fields });

describeOnEachDatabase('The edges of the legacy API', (site) => {
  it('refuse in the opengateway dialect alone what makes sense but the real server refuses', async () => {
    const calls = [
      [1012, 'NewCustomer', { ...NAME, country: 'CA' }],
      [1012, 'Charge', charge({ customer: { country: 'US' } })],
      [1012, 'UpdateCustomer', { customer_id: 1000, country: 'US', state: 'Guam' }],
      [1007, 'UpdateCustomer', { customer_id: 1000, country: 'uk' }],
      [1007, 'Charge', charge({ customer: { country: 'UK' } })],
      [1008, 'UpdateCustomer', { customer_id: 1000, email: '' }],
      [5009, 'NewPlan', { name: 'Zero', amount: '0.00', interval: 30, plan_type: 'paid' }],
      [5009, 'UpdatePlan', { plan_id: 1000, amount: '0' }],
    ];
    for (const dialect of ['receivepay', 'opengateway']) {
      const shop = await site.openShop({ dialect });
      await Promise.all([newCustomer(shop), newPlan(shop)]);

      for (const [code, type, fields] of calls) {
        const { error } = await shop.legacy(type, fields);
        expect(error, `${type} ${JSON.stringify(fields)}`).to.equal(dialect === 'opengateway' ? code : undefined);
      }
    }
  });

  it('match what is empty with an empty filter, in every list', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ plan_id: await newPlan(shop) }, { customer: { internal_id: '7' } });
    await shop.subscribe();
    await shop.call('Charge', charge());

    expect(await listed(shop, 'Customer', { internal_id: '' })).to.deep.equal([1]);
    expect(await listed(shop, 'Customer', { customer_id: '' })).to.deep.equal([]);
    expect(await listed(shop, 'Recurring', { customer_internal_id: '' })).to.deep.equal([1]);
    expect(await listed(shop, 'Recurring', { customer_id: '' })).to.deep.equal([]);
    expect(await listed(shop, 'Recurring', { plan_id: 0 })).to.deep.equal([1]);
    expect(await listed(shop, 'Charge', { customer_id: '' })).to.deep.equal([2]);
    expect(await listed(shop, 'Charge', { customer_id: 'junk' })).to.deep.equal([]);
    expect(await listed(shop, 'Plan', { plan_id: '' })).to.deep.equal([]);
  });

  it("bound charges by a time of day, in the account's zone or with an offset", async () => {
    const shop = await site.openShop({ time_zone: 'America/Chicago', now: '2030-01-15T09:00:00.400' });
    await shop.call('Charge', charge());

    for (const [filters, found] of [
      [{ end_date: '2030-01-15 09:00:00' }, [0]],
      [{ end_date: '2030-01-15 08:59:59' }, []],
      [{ start_date: '2030-01-15 09:00:01' }, []],
      [{ start_date: '2030-01-15T15:00:00Z' }, [0]],
    ]) {
      expect(await listed(shop, 'Charge', filters), JSON.stringify(filters)).to.deep.equal(found);
    }
  });

  it('do not count a failure on the start date as a failed repeat', async () => {
    const shop = await site.openShop({ time_zone: 'Asia/Tokyo' });
    const failing = { credit_card: cardNumbered(DECLINED_LATER) };
    await shop.subscribe({ interval: 2 }, failing);
    await shop.subscribe({ free_trial: 1 }, failing);

    await shop.advance({ days: 2 });

    expect(await listed(shop, 'Charge', { status: 'failed' })).to.deep.equal([2, 1]);
    expect(await listed(shop, 'Charge', { status: 'failed_repeat' })).to.deep.equal([2]);
  });

  it('make a customer of a node that has only empty names', async () => {
    const shop = await site.openShop();

    await shop.subscribe({}, { customer: { first_name: '', last_name: '' } });

    const { customer } = await shop.call('GetCustomer', { customer_id: 1000 });
    expect(customer).to.include({ first_name: '', last_name: '' });
  });

  for (const [dialect, free_trial, body] of [
    ['receivepay', 0, '() 2030-02-14 14'],
    ['opengateway', undefined, '([[PLAN_NAME]]) 2030-02-13T19:00:00+00:00 13'],
  ]) {
    it(`quote a trial of 0, and fill in an email, as the ${dialect} dialect does`, async () => {
      const shop = await site.openShop({ dialect, timezone: 'UM5' });
      await shop.addCoupon({ code: 'HALF', applies_to: 'all_payments', percent_off: 50 });
      const email_body = '([[PLAN_NAME]]) [[NEXT_CHARGE_DATE]] [[NEXT_CHARGE_DATE|"j"]]';
      await newEmail(shop, { trigger: 'new_recurring', to_address: 'client', email_body });

      const quote = await shop.call('CouponValidate', { coupon: 'HALF', plan_id: await newPlan(shop) });
      await shop.subscribe();

      expect(quote.free_trial).to.equal(free_trial);
      expect((await shop.emails())[0].body).to.equal(body);
    });
  }
});
