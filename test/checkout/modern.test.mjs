import { expect } from 'chai';
import { describeOnEachDatabase, paymentsOf } from '../support/shop.mjs';
import { openPayPalShop, visit } from './support.mjs';

const listed = async (shop, path) => (await shop.v1('GET', path)).results;

describeOnEachDatabase('A checkout, seen from /v1', (site) => {
  it('has a pending charge, which the answer completes, voids or fails', async () => {
    const shop = await openPayPalShop(site);
    for (const amount of ['1', '2', '3', '4']) await shop.charge({ amount });

    await shop.approveCheckout();
    await shop.abandonCheckout();
    await shop.failCheckout();
    await shop.advance({ days: 10 });

    const statuses = (await listed(shop, '/transactions')).map(({ amount, status }) => `${amount} ${status}`);
    expect(statuses).to.have.members(['100 PENDING', '200 FAILED', '300 VOIDED', '400 COMPLETED']);
  });

  it('cannot be approved once its charge is voided', async () => {
    const shop = await openPayPalShop(site);
    const sale = await shop.charge();

    await shop.v1('POST', `/transactions/${(await listed(shop, '/transactions'))[0].id}/void`, {});

    expect((await visit(sale, 'approve')).text).to.include('voided');
    expect(await paymentsOf(shop)).to.deep.equal([]);
  });

  it('has no recurring charge and no event until the buyer approves', async () => {
    const shop = await openPayPalShop(site);
    await shop.recur({ amount: '20' });
    expect([await listed(shop, '/recurring/charges'), await listed(shop, '/events')]).to.deep.equal([[], []]);

    await shop.approveCheckout();

    const [recurringCharge] = await listed(shop, '/recurring/charges');
    expect(recurringCharge).to.include({
      status: 'ACTIVE',
      amount: 2000,
      total_amount: 1000,
      next_payment: '2030-01-25',
    });
    expect((await listed(shop, '/events')).map(({ type }) => type)).to.include('recurring_charge.created');
  });

  it('gives a recurring charge that can be cancelled, and neither changed, paid, skipped nor refunded', async () => {
    const shop = await openPayPalShop(site);
    const { recurring_id } = await shop.recur();
    await shop.approveCheckout();
    const path = `/recurring/charges/${(await listed(shop, '/recurring/charges'))[0].id}`;
    const pending = (await listed(shop, `${path}/occurrences`)).find(({ status }) => status === 'PENDING');
    const [payment] = await listed(shop, '/transactions');

    const replies = [
      await shop.rest('PATCH', path, { amount: 1 }),
      await shop.rest('POST', `${path}/occurrences/${pending.id}/pay`, {}),
      await shop.rest('POST', `${path}/occurrences/${pending.id}/ignore`, {}),
      await shop.rest('POST', `/charges/${payment.id}/refund`, { amount: 100 }),
    ];
    await shop.v1('POST', `${path}/cancel`, {});

    for (const { status, text } of replies) {
      expect(status).to.equal(422);
      expect(text).to.include('PayPal');
    }
    expect(await shop.recurring(recurring_id)).to.include({ status: 'inactive', amount: '10.00' });
  });
});
