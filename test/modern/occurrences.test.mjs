import { expect } from 'chai';
import { card, cardNumbered, describeModern, pathOf } from './support.mjs';

describeModern('Occurrences', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const at = ({ recurring_charge_id, id }, action = '') =>
    `${pathOf({ id: recurring_charge_id })}/occurrences/${id}${action}`;
  const failing = (fields) => shop.schedule({ method: cardNumbered('4000000000000002'), ...fields });

  it('can be paid early, which is not repeated on the due date', async () => {
    const recurringCharge = await shop.schedule();

    const paid = await shop.settleNext(recurringCharge, 'pay');

    expect(paid).to.include({
      status: 'PAID',
      attempts: 1,
      last_attempt: '2030-01-15T09:00:00.000Z',
      due_date: '2030-02-01',
    });
    expect(await shop.get(at(paid))).to.deep.equal(paid);
    await shop.advance({ to: '2030-02-02' });
    const { results } = await shop.get(`${pathOf(recurringCharge)}/occurrences`);
    expect(results.map(({ status }) => status)).to.deep.equal(['PENDING', 'PAID']);
    expect(await shop.get('/transactions')).to.include({ total_entries: 1 });
  });

  it('can be ignored, ignored again, and then paid, and counts once', async () => {
    const recurringCharge = await shop.schedule();

    const ignored = await shop.settleNext(recurringCharge, 'ignore');
    expect(ignored)
      .to.include({ status: 'IGNORED', attempts: 0 })
      .and.not.have.any.keys('transactions', 'last_attempt');
    expect(await shop.post(at(ignored, '/ignore'))).to.deep.equal(ignored);
    await shop.post(at(ignored, '/pay'));

    expect(await shop.history(recurringCharge)).to.deep.equal(['2030-02-01 1000 PAID', '2030-03-01 1000 PENDING']);
    expect(await shop.get(pathOf(recurringCharge))).to.include({ total_occurrences: 1, total_amount: 1000 });
  });

  it('answers 200 to a declined payment, and retries with the current method', async () => {
    const recurringCharge = await failing();
    const failed = await shop.settleNext(recurringCharge, 'pay');
    expect(failed).to.include({ status: 'FAILED', attempts: 1 });

    await shop.patch(pathOf(recurringCharge), { method: card });
    const paid = await shop.post(at(failed, '/pay'));

    expect(paid).to.include({ status: 'PAID', attempts: 2 });
    expect(paid.transactions.map(({ status }) => status)).to.deep.equal(['FAILED', 'AUTHORIZED']);
    expect(await shop.get(pathOf(recurringCharge))).to.include({ total_occurrences: 1, next_payment: '2030-03-01' });
  });

  it('can be ignored after a failure, with its attempts kept', async () => {
    const failed = await shop.settleNext(await failing(), 'pay');
    expect(await shop.post(at(failed, '/ignore'))).to.include({ status: 'IGNORED', attempts: 1 });
  });

  it('stays paid, even when its charge is voided', async () => {
    const paid = await shop.settleNext(await shop.schedule(), 'pay');
    await shop.post(`/transactions/${paid.transactions[0].id}/void`);

    for (const action of ['/pay', '/ignore'])
      expect(await shop.refusal('POST', at(paid, action))).to.equal('422 unavailable_for_current_status');
    expect(await shop.get(at(paid))).to.include({ status: 'PAID' });
  });

  it('is paid once by requests that race', async () => {
    const [pending] = (await shop.schedule()).occurrences;
    const replies = await Promise.all([1, 2, 3].map(() => shop.rest('POST', at(pending, '/pay'))));
    expect(replies.map(({ status }) => status)).to.have.members([200, 422, 422]);
  });

  it('completes the recurring charge when it is the last', async () => {
    const recurringCharge = await shop.schedule({ max_occurrences: 1 });
    await shop.settleNext(recurringCharge, 'ignore');
    expect(await shop.get(pathOf(recurringCharge))).to.include({
      status: 'COMPLETED',
      status_reason: 'schedule_complete',
    });
  });

  it('is found only under its own recurring charge', async () => {
    const [{ id }] = (await shop.schedule()).occurrences;
    const elsewhere = at({ id, recurring_charge_id: (await shop.schedule()).id });
    expect(await shop.refusal('GET', elsewhere)).to.equal(`404 resource_not_found RecurringChargeOccurrence[${id}]`);
  });
});
