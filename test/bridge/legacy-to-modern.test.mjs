import { expect } from 'chai';
import { pathOf } from '../modern/support.mjs';
import { DECLINED_LATER, cardNumbered, visa } from '../support/shop.mjs';
import { describeInEachDialect } from './support.mjs';

const CANCELLED = { status: 'COMPLETED', status_reason: 'user_canceled' };
const PAID_UP = { status: 'COMPLETED', status_reason: 'schedule_complete' };

describeInEachDialect('A legacy subscription seen through /v1', (openShop, dialect) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const historyOf = async (id) => shop.history(await shop.modern(id));

  it('has its IDs as labels, its amount in cents, and a DAY schedule that ends a day earlier', async () => {
    const { plan_id } = await shop.call('NewPlan', { name: 'Gold', plan_type: 'paid', amount: '9.99', interval: 30 });
    const id = await shop.subscribe({ plan_id, end_date: '2030-06-01' }, { amount: '9.99' });
    const labels = {
      reference: String(id),
      data: { recurring_id: Number(id), customer_id: 1000, plan_id: Number(plan_id) },
    };

    expect(await shop.modern(id)).to.deep.include({
      ...labels,
      status: 'ACTIVE',
      amount: 999,
      currency: 'USD',
      next_payment: '2030-02-14',
      schedule: { interval_unit: 'DAY', interval_delay: 30, start: '2030-01-15', end: '2030-05-31' },
    });
    expect((await shop.get('/transactions')).results[0]).to.deep.include({ ...labels, amount: 999 });
  });

  it('starts after the trial', async () => {
    expect((await shop.modern(await shop.subscribe({ free_trial: 14 }))).schedule).to.include({ start: '2030-01-29' });
  });

  it('has max_occurrences only where `occurrences` is a cap', async () => {
    const { max_occurrences, schedule } = await shop.modern(await shop.subscribe({ occurrences: 3 }));
    expect([max_occurrences, schedule.end]).to.deep.equal([dialect === 'receivepay' ? 3 : undefined, '2030-04-14']);
  });

  it('gives a first amount that differs to the first occurrence, and a round trip through PUT keeps it', async () => {
    const [now, later] = [
      await shop.subscribe({ amount: '7.00' }),
      await shop.subscribe({ amount: '7.00', free_trial: 1 }),
    ];
    const read = await shop.modern(later);
    await shop.put(pathOf(read), read);

    expect(await historyOf(now)).to.deep.equal(['2030-01-15 1000 PAID', '2030-02-14 700 PENDING']);
    expect(await historyOf(later)).to.deep.equal([`2030-01-16 ${dialect === 'receivepay' ? 1000 : 700} PENDING`]);
  });

  it('shows a payment of 0, or one booked by hand, as PAID without the processor', async () => {
    const free = await shop.subscribe(
      {},
      { amount: '0', credit_card: undefined, customer: { first_name: 'Ada', last_name: 'Tester' } },
    );
    const freeAtFirst = await shop.subscribe({ amount: '5.00' }, { amount: '0' });
    const booked = await shop.subscribe({ free_trial: 5 }, { credit_card: cardNumbered(DECLINED_LATER) });
    await shop.call('RecordSubscriptionPayment', { recurring_id: booked, amount: '4.00' });

    expect(await historyOf(free)).to.deep.equal(['2030-01-15 0 PAID', '2030-02-14 0 PENDING']);
    expect(await historyOf(freeAtFirst)).to.deep.equal(['2030-01-15 0 PAID', '2030-02-14 500 PENDING']);
    expect(await historyOf(booked)).to.deep.equal(['2030-01-20 400 PAID', '2030-02-19 1000 PENDING']);
    const { results } = await shop.get('/transactions');
    expect(results.map(({ status, authorization_code }) => [status, authorization_code])).to.deep.equal([
      ['COMPLETED', undefined],
      ['COMPLETED', undefined],
    ]);
  });

  it('restarts the schedule at the next payment for a new interval or date', async () => {
    const { id: recurring_id, events } = await shop.watch();

    await shop.call('UpdateRecurring', { recurring_id, recur: { interval: 7 } });
    expect((await shop.modern(recurring_id)).schedule).to.include({ start: '2030-02-14', interval_delay: 7 });
    await shop.call('UpdateRecurring', { recurring_id, next_charge_date: '2030-02-28' });
    expect((await shop.modern(recurring_id)).schedule).to.include({ start: '2030-02-28' });

    expect(await shop.legacyView(recurring_id)).to.include({ start_date: '2030-01-15' });
    expect(await events()).to.deep.equal(['updated', 'updated', 'occurrence.updated']);
  });

  it('is complete while it is paid up, and a later end reopens it', async () => {
    const recurring_id = await shop.subscribe({ occurrences: 1 });
    expect(await shop.modern(recurring_id)).to.include(PAID_UP);
    expect(await shop.legacyView(recurring_id)).to.include({ status: 'active' });

    await shop.call('UpdateRecurring', { recurring_id, end_date: '2030-12-01' });

    expect(await shop.modern(recurring_id))
      .to.include({ status: 'ACTIVE', next_payment: '2030-02-14' })
      .and.not.have.property('status_reason');
  });

  it('is billed again under a new card, after the old one had cut it short', async () => {
    const recurring_id = await shop.subscribe({}, { credit_card: { ...visa, exp_month: '1', exp_year: '2030' } });
    expect(await shop.modern(recurring_id)).to.include(PAID_UP);

    const replacement = await shop.call('UpdateCreditCard', { recurring_id, credit_card: visa });

    expect(await shop.modern(recurring_id)).to.include(CANCELLED);
    expect(await shop.modern(replacement.recurring_id)).to.include({ status: 'ACTIVE', next_payment: '2030-02-14' });
  });

  it('is user_canceled once it is cancelled or renewed', async () => {
    const { id, events } = await shop.watch();
    await shop.call('CancelRecurring', { recurring_id: id });
    expect(await events()).to.deep.equal(['completed']);

    const renew = await shop.subscribe();
    await shop.subscribe({}, { renew });

    for (const each of [id, renew]) expect(await shop.modern(each)).to.include(CANCELLED);
  });

  it('has a FAILED occurrence after a decline, and is then user_canceled', async () => {
    const { id, events, notices } = await shop.watch({}, { credit_card: cardNumbered(DECLINED_LATER) });
    await shop.advance({ days: 90 });

    expect(await historyOf(id)).to.deep.equal(['2030-01-15 1000 PAID', '2030-02-14 1000 FAILED']);
    expect(await shop.modern(id)).to.include(CANCELLED);
    expect([await events(), await notices()]).to.deep.equal([['occurrence.failed', 'completed'], ['recurring_fail']]);
  });

  it('shows a legacy charge and its refund as transactions', async () => {
    const { charge_id } = await shop.call('Charge', { amount: '12.34', credit_card: visa });
    await shop.call('Refund', { charge_id });

    const [refund, charge] = (await shop.get('/transactions')).results;

    expect(charge).to.include({ type: 'CHARGE', amount: 1234, amount_refunded: 1234 });
    expect(refund).to.include({ type: 'REFUND', amount: 1234, charge_id: charge.id });
  });
});
