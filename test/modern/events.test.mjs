import { expect } from 'chai';
import { bank, card, cardNumbered, describeModern, pathOf } from './support.mjs';

describeModern('Events', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const outline = async (prefix = '') =>
    (await shop.events())
      .filter(({ type }) => type.startsWith(prefix))
      .map(({ type, data }) => `${type.slice(prefix.length)} ${data.status}`);

  it('keeps a transaction as it was at each step', async () => {
    const held = await shop.charge({ auto_capture: false });
    await shop.advance({ days: 1 });
    const deferred = await shop.post(`/charges/${held.id}/capture`, {
      amount: 900,
      capture_time: 'NEXT_AUTO_CAPTURE',
      reference: 'shipped',
    });
    await shop.advance({ days: 1 });
    const settled = await shop.get(`/transactions/${held.id}`);
    await shop.post(`/charges/${held.id}/refund`, { amount: 100 });

    const [created, ...later] = await shop.events();

    expect(created.data).to.include({ status: 'PENDING', amount: 1000, authorization_code: held.authorization_code });
    expect(later.slice(0, 3).map(({ type, data }) => [type, data])).to.deep.equal([
      ['transaction.authorized', held],
      ['transaction.updated', deferred],
      ['transaction.completed', settled],
    ]);
  });

  it('reports a decline, a deferred refund and a void', async () => {
    await shop.rest('POST', '/charges', { amount: 1, method: cardNumbered('4000000000000002') });
    const refund = await shop.post(`/charges/${(await shop.charge({ method: bank })).id}/refund`, { amount: 1 });
    await shop.post(`/transactions/${refund.id}/void`);

    expect(await outline('transaction.')).to.deep.equal([
      ...['created PENDING', 'failed FAILED'],
      ...['created PENDING', 'authorized AUTHORIZED'],
      ...['created PENDING', 'pending_parent_settlement PENDING', 'updated AUTHORIZED'],
      ...['voided VOIDED', 'updated AUTHORIZED'],
    ]);
  });

  it("puts a recurring charge's event before its occurrence's, and keeps both as they were", async () => {
    const { occurrences, ...created } = await shop.schedule();
    const updated = await shop.patch(pathOf(created), { amount: 5 });
    const [repriced] = await shop.occurrences(created);
    const cancelled = await shop.post(`${pathOf(created)}/cancel`);
    const deleted = await shop.remove(pathOf(created));

    expect((await shop.events()).map(({ type, data }) => [type, data])).to.deep.equal([
      ['recurring_charge.created', created],
      ['recurring_charge.occurrence.created', occurrences[0]],
      ['recurring_charge.updated', updated],
      ['recurring_charge.occurrence.updated', repriced],
      ['recurring_charge.completed', cancelled],
      ['recurring_charge.deleted', deleted],
    ]);
  });

  it('keeps an occurrence with the attempts that it had then', async () => {
    const recurringCharge = await shop.schedule({ method: cardNumbered('4000000000000002') });
    const failed = await shop.settleNext(recurringCharge, 'pay');
    const path = `${pathOf(recurringCharge)}/occurrences/${failed.id}`;
    const ignored = await shop.post(`${path}/ignore`);
    await shop.patch(pathOf(recurringCharge), { method: card });
    const paid = await shop.post(`${path}/pay`);
    await shop.advance({ days: 1 });

    const theirs = (await shop.events()).filter(({ data }) => data.id === failed.id);

    expect(theirs.map(({ type, data }) => [type.split('.').at(-1), data])).to.deep.equal([
      ['created', recurringCharge.occurrences[0]],
      ['failed', failed],
      ['ignored', ignored],
      ['paid', paid],
    ]);
  });

  it('follows a charge with recur to its end', async () => {
    await shop.charge({ recur: { interval_unit: 'DAY', interval_delay: 1, max_occurrences: 2 } });
    await shop.advance({ days: 1 });
    expect(await outline('recurring_charge.')).to.deep.equal([
      'created ACTIVE',
      'occurrence.created PENDING',
      'occurrence.paid PAID',
      'occurrence.created PENDING',
      'occurrence.paid PAID',
      'completed COMPLETED',
    ]);
  });

  it('announces the first occurrence of a recur unpaid, and then paid', async () => {
    const charge = await shop.charge({ recur: { interval_unit: 'DAY', interval_delay: 1 } });

    const [created, paid] = (await shop.events()).filter(
      ({ data }) => data.id === charge.recurring_charge_occurrence_id,
    );

    expect(created.data)
      .to.include({ status: 'PENDING', attempts: 0 })
      .and.not.have.any.keys('transactions', 'last_attempt');
    expect(paid.data).to.deep.include({ status: 'PAID', attempts: 1, transactions: [charge] });
  });

  it('warns on the first day of the month of expiry, and of the month after', async () => {
    const method = { ...card, exp_month: 3, exp_year: 2030 };
    const saved = await shop.post('/cards', method);
    const recurringCharge = await shop.schedule({ method });
    await shop.remove(`/cards/${(await shop.post('/cards', method)).id}`);
    await shop.post(`${pathOf(await shop.schedule({ method }))}/cancel`);
    await shop.patch(pathOf(await shop.schedule({ method })), { method: { type: 'card', exp_year: 2040 } });

    await shop.advance({ to: '2030-06-01' });

    const notices = (await shop.events()).filter(({ type }) => type.includes('payment_method'));
    expect(notices.map(({ created, type, data }) => [created.slice(0, 10), type, data.id])).to.deep.equal([
      ['2030-03-01', 'recurring_charge.payment_method.expiring', recurringCharge.id],
      ['2030-03-01', 'payment_method.expiring', saved.id],
      ['2030-04-01', 'recurring_charge.payment_method.expired', recurringCharge.id],
      ['2030-04-01', 'payment_method.expired', saved.id],
    ]);
  });

  it('lists newest first, or oldest first after start_date, and gets one', async () => {
    await shop.charge();
    await shop.advance({ to: '2030-01-15T10:00:00Z' });
    await shop.charge();
    const all = await shop.events();

    expect((await shop.get('/events')).results).to.deep.equal(all.toReversed());
    expect((await shop.get(`/events?start_date=${all[1].created}`)).results).to.deep.equal(all.slice(2));
    expect(await shop.get(`/events/${all[1].id}`)).to.deep.equal(all[1]);
  });
});
