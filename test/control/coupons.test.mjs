import { expect } from 'chai';
import { describeOnEachDatabase } from '../support/shop.mjs';

describeOnEachDatabase('Coupons in the control API', (site) => {
  it('are listed with their uses, and deleted by code in any letter case', async () => {
    const shop = await site.openShop();
    await shop.addCoupon({ code: 'Été 5%', applies_to: 'all_payments', amount_off: '5', end_date: '2030-12-31' });
    await shop.subscribe({}, { coupon: 'ÉTÉ 5%' });

    const { results, total } = (await shop.control('GET', '/coupons')).body;
    expect(total).to.equal(1);
    expect(results[0]).to.include({ code: 'Été 5%', amount_off: '5.00', end_date: '2030-12-31', uses: 1 });

    await shop.control('DELETE', `/coupons/${encodeURIComponent('été 5%')}`);
    expect((await shop.control('GET', '/coupons')).body.total).to.equal(0);
    expect((await shop.recurring(1000)).coupon).to.equal('Été 5%');
  });

  it('are refused when they make no sense', async () => {
    const shop = await site.openShop();
    const coupon = { code: 'SAVE', applies_to: 'charge', percent_off: 12.35 };
    await shop.addCoupon({ ...coupon, code: 'TAKEN' });
    const refusals = [
      [{ code: 'taken' }, 409, 'exists already'],
      [{ amount_off: '1.00' }, 400, 'either percent_off or amount_off'],
      [{ applies_to: 'free_trial' }, 400, 'needs trial_days'],
      [{ percent_off: 101 }, 400, 'percent_off'],
      [{ percent_off: undefined, amount_off: '$5' }, 400, 'amount_off: expected an amount'],
      [{ start_date: '2030-02-02', end_date: '2030-02-01' }, 400, 'end_date must not be before'],
      [{ plan_ids: ['1000'] }, 400, 'no plan 1000'],
    ];
    for (const [change, status, message] of refusals) {
      const reply = await shop.control('POST', '/coupons', { ...coupon, ...change });
      expect(reply.status).to.equal(status);
      expect(reply.body.error).to.include(message);
    }
    expect((await shop.control('GET', '/coupons')).body.total).to.equal(1);
  });
});
