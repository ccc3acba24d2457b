import { expect } from 'chai';
import { cardNumbered, pathOf } from '../modern/support.mjs';
import { allOf, paymentsOf, visa } from '../support/shop.mjs';
import { describeInEachDialect } from './support.mjs';

describeInEachDialect('A change through /v1 seen by a legacy client', (openShop, dialect) => {
  let shop, id, recurringCharge, path, notices;
  beforeEach(async () => {
    shop = await openShop();
    ({ id, recurringCharge, notices } = await shop.watch());
    path = pathOf(recurringCharge);
  });

  const chargeStatuses = async () =>
    (await allOf(shop, 'Charge')).map(({ status, refunded }) => (refunded === '1' ? 'refunded' : status));

  it('updates the same subscription for a new amount, method and end', async () => {
    await shop.patch(path, { amount: 1250, method: cardNumbered('5105105105105100'), schedule: { end: '2030-03-16' } });

    expect(await shop.legacyView(id)).to.include({
      status: 'active',
      updated: '0',
      amount: '12.50',
      card_last_four: '5100',
      end_date: '2030-03-17',
    });
    await shop.advance({ to: '2030-03-17' });
    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00', '2030-02-14 12.50', '2030-03-16 12.50']);
    expect(await notices()).to.deep.equal(['recurring_charge', 'recurring_charge', 'recurring_expire']);
  });

  it('shows a week as 7 days and a month as 30, with the true next date', async () => {
    await shop.patch(path, { schedule: { interval_unit: 'WEEK', interval_delay: 2 } });
    expect(await shop.legacyView(id)).to.include({ interval: '14', next_charge_date: '2030-01-29' });

    await shop.patch(path, { schedule: { interval_unit: 'MONTH', interval_delay: 1, start: '2030-01-31' } });
    await shop.call('UpdateRecurring', { recurring_id: id, amount: '11.00' });
    await shop.advance({ to: '2030-03-01' });

    expect(await shop.legacyView(id)).to.include({
      interval: '30',
      next_charge_date: '2030-03-31',
      start_date: '2030-01-15',
    });
  });

  it('shows an endless schedule as ending with the calendar', async () => {
    await shop.patch(path, { schedule: { end: null, interval_unit: 'MONTH', interval_delay: 1 } });
    const number_occurrences = dialect === 'receivepay' ? String((10_000 - 2030) * 12) : '24';
    expect(await shop.legacyView(id)).to.include({ end_date: '9999-12-31', number_occurrences });
  });

  it('shows a paid occurrence as a charge, a notice and the next date', async () => {
    await shop.settleNext(recurringCharge, 'pay');

    expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00', '2030-01-15 10.00']);
    expect(await shop.legacyView(id)).to.include({ next_charge_date: '2030-03-16' });
    expect(await notices()).to.deep.equal(['recurring_charge']);
  });

  it('ends the subscription when that payment is declined', async () => {
    await shop.patch(path, { method: cardNumbered('4000000000000002') });
    await shop.settleNext(recurringCharge, 'pay');

    expect(await shop.legacyView(id)).to.include({ status: 'inactive' });
    expect([await chargeStatuses(), await notices()]).to.deep.equal([['ok', 'failed'], ['recurring_fail']]);
  });

  it('shows an ignored occurrence as the next date alone', async () => {
    await shop.settleNext(recurringCharge, 'ignore');

    expect(await shop.legacyView(id)).to.include({ next_charge_date: '2030-03-16' });
    expect([await chargeStatuses(), await notices()]).to.deep.equal([['ok'], []]);
  });

  for (const [verb, end] of [
    ['cancel', () => shop.post(`${path}/cancel`)],
    ['delete', () => shop.remove(path)],
  ]) {
    it(`makes it inactive on ${verb}, with one notice`, async () => {
      await end();
      await shop.rest('DELETE', path);
      await shop.call('CancelRecurring', { recurring_id: id });

      expect(await shop.legacyView(id)).to.include({ status: 'inactive', end_date: '2030-02-14' });
      expect(await notices()).to.deep.equal(['recurring_cancel']);
    });
  }

  it('shows a charge as refunded only while all of it is given back', async () => {
    const [charge] = (await shop.get('/transactions')).results;
    const refund = (amount) => shop.post(`/charges/${charge.id}/refund`, { amount });

    await refund(400);
    expect(await chargeStatuses()).to.deep.equal(['ok']);
    const rest = await refund(600);
    expect(await chargeStatuses()).to.deep.equal(['refunded']);
    await shop.post(`/transactions/${rest.id}/void`);
    expect(await chargeStatuses()).to.deep.equal(['ok']);
    await shop.post(`/charges/${charge.id}/capture`, { amount: 400 });
    expect(await chargeStatuses()).to.deep.equal(['refunded']);
  });

  it('takes back an address that only the legacy API would accept', async () => {
    const customer = { first_name: 'Ada', last_name: 'Tester', city: 'x'.repeat(70), postal_code: '1' };
    const read = await shop.modern(await shop.subscribe({}, { customer }));
    expect(read.method).to.include({ postal_code: '1' });

    expect(await shop.put(pathOf(read), { ...read, amount: 5 })).to.deep.equal({ ...read, amount: 5 });
  });

  it('outlasts a new card: the 31st, the cap on the amount, the description and the data', async () => {
    const schedule = { interval_unit: 'MONTH', interval_delay: 1, start: '2030-01-31' };
    await shop.patch(path, { schedule, max_amount: 3500, description: 'Dues', data: { seat: 4 } });
    await shop.advance({ to: '2030-02-10' });

    const { recurring_id } = await shop.call('UpdateCreditCard', { recurring_id: id, credit_card: visa });
    await shop.advance({ to: '2030-06-01' });

    expect(await paymentsOf(shop, recurring_id)).to.deep.equal(['2030-02-28 10.00', '2030-03-31 5.00']);
    expect(await shop.modern(recurring_id)).to.deep.include({
      description: 'Dues',
      data: { seat: 4, recurring_id, customer_id: 1000 },
    });
  });

  it('keeps a next payment that is off the listed days through a new card', async () => {
    await shop.patch(path, { schedule: { interval_unit: 'MONTH', interval_delay: 1, days: ['LAST'] } });
    await shop.call('UpdateRecurring', { recurring_id: id, next_charge_date: '2030-02-10' });

    const { recurring_id } = await shop.call('UpdateCreditCard', { recurring_id: id, credit_card: visa });
    await shop.advance({ to: '2030-03-01' });

    expect(await paymentsOf(shop, recurring_id)).to.deep.equal(['2030-02-10 10.00', '2030-02-28 10.00']);
  });

  it('does not list what began in /v1', async () => {
    await shop.charge({ recur: { interval_unit: 'DAY', interval_delay: 1 } });
    await shop.advance({ days: 2 });

    expect((await allOf(shop, 'Recurring')).map((each) => each.id)).to.deep.equal([String(id)]);
    expect(await chargeStatuses()).to.deep.equal(['ok']);
  });
});
