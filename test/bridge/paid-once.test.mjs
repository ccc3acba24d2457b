import { expect } from 'chai';
import { RECURRING } from '../modern/support.mjs';
import { paymentsOf, visa } from '../support/shop.mjs';
import { describeInEachDialect } from './support.mjs';

describeInEachDialect('A period', (openShop) => {
  /** A subscription whose second payment, due on 14 February, is declined that day or ignored beforehand. */
  async function missPayment(how, options) {
    const shop = await openShop(options);
    const recurring_id = await shop.subscribe();
    const recurringCharge = await shop.modern(recurring_id);
    const path = `${RECURRING}/${recurringCharge.id}/occurrences/${(await shop.occurrences(recurringCharge))[1].id}`;
    if (how === 'ignored') await shop.post(`${path}/ignore`);
    else {
      await shop.addFault({ kind: 'decline' });
      await shop.advance({ days: 30 });
    }
    return {
      ...shop,
      recurring_id,
      change: (method, fields) => shop.call(method, { recurring_id, ...fields }),
      renew: (recur) => shop.subscribe(recur, { renew: recurring_id }),
      ignore: () => shop.post(`${path}/ignore`),
      pay: async () => expect(await shop.post(`${path}/pay`)).to.include({ status: 'PAID' }),
      async refusesToPay(taker) {
        const [message] = (await shop.refused('POST', `${path}/pay`)).messages;
        expect(message.code).to.equal('unavailable_for_current_status');
        expect(message.message).to.include(`due on 2030-02-14 has passed to the ${taker}`);
      },
    };
  }

  it('passes to the new card, before and after that pays it, and even if it is then ignored', async () => {
    const shop = await missPayment('declined', { failures_allowed: 3 });
    const { recurring_id } = await shop.change('UpdateCreditCard', { credit_card: visa });

    await shop.refusesToPay(`subscription ${recurring_id}`);
    await shop.advance({ days: 1 });
    await shop.ignore();
    await shop.refusesToPay(`subscription ${recurring_id}`);

    expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00', '2030-02-15 10.00']);
  });

  it('passes to a renewal that starts within it, and not to one that starts after it', async () => {
    const [within, after] = [await missPayment('declined'), await missPayment('declined')];

    await within.refusesToPay(`subscription ${await within.renew({ start_date: '2030-03-15' })}`);
    await after.renew({ start_date: '2030-03-16' });
    await after.pay();
  });

  it('stays payable when it was ignored and a new card starts after it, until a renewal of that covers it', async () => {
    const [kept, renewed] = [await missPayment('ignored'), await missPayment('ignored')];
    await kept.change('UpdateCreditCard', { credit_card: visa });
    const { recurring_id: renew } = await renewed.change('UpdateCreditCard', { credit_card: visa });

    await kept.pay();
    await renewed.refusesToPay(`subscription ${await renewed.subscribe({}, { renew })}`);
  });

  it('passes to a payment that is recorded in its place', async () => {
    const shop = await missPayment('declined');
    await shop.advance({ days: 2 });

    await shop.change('RecordSubscriptionPayment', { amount: '10' });

    await shop.refusesToPay('occurrence');
  });

  it('passes to the occurrence that a date set back makes', async () => {
    const shop = await missPayment('ignored');

    await shop.change('UpdateRecurring', { next_charge_date: '2030-02-14' });

    await shop.refusesToPay('occurrence');
  });

  for (const stored of ['today', 'format 1']) {
    it(`is not billed again after a late payment, as ${stored} stores that`, async () => {
      const shop = await missPayment('declined');
      await shop.pay();
      expect(await shop.legacyView(shop.recurring_id)).to.include({ status: 'inactive' });
      if (stored === 'format 1') {
        const snapshot = await shop.snapshot();
        const [row] = snapshot.tables.recurring_charges.rows;
        expect(row.next_date).to.equal(row.unpaid_date + 30);
        row.next_date = row.unpaid_date;
        await shop.restore(snapshot);
      }

      const { next_charge } = await shop.change('RecordSubscriptionPayment', { amount: '10' });

      expect(next_charge).to.equal('2030-04-15');
    });
  }
});
