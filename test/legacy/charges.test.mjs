import { expect } from 'chai';
import { DECLINED, allOf, cardNumbered, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { listed, newCustomer, recur } from './helpers.mjs';

const charge = (shop, fields) => shop.call('Charge', { amount: '5', credit_card: visa, ...fields });
const refund = async (shop, charge_id) => (await shop.call('Refund', { charge_id })).response_code;

describeOnEachDatabase('Legacy charges and refunds', (site) => {
  it('refunds once, even when asked twice at the same time', async () => {
    const shop = await site.openShop();
    const { charge_id } = await charge(shop);

    expect(await Promise.all([refund(shop, charge_id), refund(shop, charge_id)])).to.have.members([50, 51]);
  });

  it('does not refund a failed charge', async () => {
    const shop = await site.openShop();
    await charge(shop, { credit_card: cardNumbered(DECLINED) });

    expect(await refund(shop, 1000)).to.equal(51);
  });

  it('refunds a charge of nothing', async () => {
    const shop = await site.openShop();

    expect(await refund(shop, (await charge(shop, { amount: '0' })).charge_id)).to.equal(50);
  });

  it('refunds a settled payment, and its subscription goes on', async () => {
    const shop = await site.openShop();
    const { charge_id } = await recur(shop, { interval: 5 });
    await shop.advance({ days: 3 });

    await refund(shop, charge_id);
    await shop.advance({ days: 2 });

    const [first, second] = await allOf(shop, 'Charge');
    expect(first).to.include({ type: 'recurring_charge', refunded: '1', refund_date: '2030-01-18 09:00:00' });
    expect(second).to.include({ type: 'recurring_repeat', refunded: '0' });
  });

  it('deletes a customer made for a declined charge', async () => {
    const shop = await site.openShop();

    await charge(shop, { credit_card: cardNumbered(DECLINED), customer: { first_name: 'Bo', last_name: 'Other' } });

    expect(await listed(shop, 'Customer', { deleted: 1 })).to.deep.equal([0]);
  });

  it('has no latest charge for a customer whose charges all failed', async () => {
    const shop = await site.openShop();
    const customer_id = await newCustomer(shop);
    await charge(shop, { customer_id, credit_card: cardNumbered(DECLINED) });

    expect((await shop.legacy('GetLatestCharge', { customer_id })).error).to.equal(1009);
  });
});
