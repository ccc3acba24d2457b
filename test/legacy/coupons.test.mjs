import { expect } from 'chai';
import { DECLINED, cardNumbered, describeOnEachDatabase } from '../support/shop.mjs';
import { newCustomer, newPlan, recur } from './helpers.mjs';

describeOnEachDatabase('Coupons', (site) => {
  async function shopWithCoupon(details, options) {
    const shop = await site.openShop(options);
    await shop.addCoupon({ code: 'ÉTÉ', applies_to: 'all_payments', percent_off: 50, ...details });
    return { shop, validate: (fields) => shop.call('CouponValidate', { coupon: 'été', ...fields }) };
  }

  for (const [amount, percent_off, price] of [
    ['0.01', 50, '0.01'],
    ['2.01', 50, '1.01'],
    ['8.45', 10, '7.61'],
    ['1.00', 33.5, '0.67'],
    ['1.00', 33.51, '0.66'],
    ['99999999.99', 50, '50000000.00'],
  ]) {
    it(`rounds ${percent_off}% off ${amount} to ${price}`, async () => {
      const { shop } = await shopWithCoupon({ percent_off });

      expect(await recur(shop, {}, { amount, coupon: 'été' })).to.include({ amount: price, recur_amount: price });
    });
  }

  it("is valid from its first midnight to its last second, in the account's zone", async () => {
    const dates = { start_date: '2030-01-16', end_date: '2030-01-17' };
    const { shop, validate } = await shopWithCoupon(dates, { time_zone: 'Asia/Tokyo' });
    const statuses = [];

    for (const time of ['15T23:59:59', '16T00:00:00', '17T23:59:59', '18T00:00:00']) {
      await shop.advance({ to: `2030-01-${time}+09:00` });
      statuses.push((await validate()).status);
    }

    expect(statuses).to.deep.equal(['invalid', 'valid', 'valid', 'invalid']);
  });

  it('is not used up by a decline or a validation', async () => {
    const { shop, validate } = await shopWithCoupon({ max_uses: 1 });

    await recur(shop, {}, { coupon: 'été', credit_card: cardNumbered(DECLINED) });
    await validate();

    expect((await recur(shop, {}, { coupon: 'été' })).amount).to.equal('5.00');
  });

  it('goes to only one of the requests that race for its last use', async () => {
    const { shop } = await shopWithCoupon({ max_uses: 1 });

    const replies = await Promise.all([1, 2, 3].map(() => recur(shop, {}, { coupon: 'été' })));

    expect(replies.map(({ amount }) => amount)).to.have.members(['5.00', '10.00', '10.00']);
  });

  it('is invalid for a customer who has used it up', async () => {
    const { shop, validate } = await shopWithCoupon({ max_uses_per_customer: 1 });
    const { customer_id } = await recur(shop, {}, { coupon: 'été' });

    expect((await validate({ customer_id })).status).to.equal('invalid');
    expect((await validate({ customer_id: await newCustomer(shop) })).status).to.equal('valid');
  });

  it('makes the card needless when it leaves nothing to pay', async () => {
    const { shop } = await shopWithCoupon({ percent_off: 100 });
    const fields = { customer_id: await newCustomer(shop), credit_card: '' };

    expect((await recur(shop, {}, { ...fields, coupon: 'été' })).response_code).to.equal(100);
    expect((await recur(shop, {}, { ...fields, coupon: 'unknown' })).error).to.equal(1004);
  });

  for (const [applies_to, amount] of [
    ['first_payment', '10.00'],
    ['later_payments', '10.00'],
    ['charge', '20.00'],
  ]) {
    it(`quotes a plan of 20.00 at ${amount} with half off ${applies_to}`, async () => {
      const { shop, validate } = await shopWithCoupon({ applies_to });

      expect(await validate({ plan_id: await newPlan(shop) })).to.include({ amount });
    });
  }
});
