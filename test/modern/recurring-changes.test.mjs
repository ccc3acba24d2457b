import { expect } from 'chai';
import { bank, card, cardNumbered, describeModern, monthly, pathOf } from './support.mjs';

const EXTRAS = {
  description: 'Gym',
  reference: 'member-7',
  data: { tier: 'gold' },
  max_occurrences: 12,
  max_amount: 9000,
};

describeModern('Changing a recurring charge', (openShop) => {
  let shop, path, original, pendingId;
  beforeEach(async () => {
    shop = await openShop();
    const method = { ...card, city: 'Austin', state: 'TX', country: 'US' };
    const { occurrences, ...created } = await shop.schedule({
      ...EXTRAS,
      method,
      schedule: { ...monthly, end: '2031-01-01' },
    });
    [original, path, pendingId] = [created, pathOf(created), occurrences[0].id];
  });

  describe('with PUT', () => {
    it('takes back the whole object that was read, and edits the pending occurrence in place', async () => {
      expect(await shop.put(path, { ...original, amount: 1500 })).to.deep.equal({ ...original, amount: 1500 });
      expect(await shop.settleNext(original, 'pay')).to.include({ id: pendingId, amount: 1500, status: 'PAID' });
    });

    it('unsets what is left out', async () => {
      const { city, ...method } = original.method;
      const replaced = await shop.put(path, { amount: 1000, method, schedule: monthly, account_id: null });
      expect(replaced).to.deep.include({ method, schedule: monthly }).and.not.have.any.keys(Object.keys(EXTRAS));
    });

    it('takes back a card that has expired since', async () => {
      await shop.patch(path, { method: { type: 'card', exp_month: 1, exp_year: 2030 } });
      await shop.advance({ days: 30 });
      expect(await shop.put(path, { ...(await shop.get(path)), amount: 5 })).to.include({ amount: 5 });
    });

    it('needs the required fields, and a whole method', async () => {
      expect(await shop.refusal('PUT', path, { amount: 5 })).to.equal('422 invalid_data schedule not_null');
      expect(await shop.refusal('PUT', path, { ...original, method: null })).to.equal('422 no_payment_method');
      expect(await shop.refusal('PUT', path, { ...original, method: { ...card, number: undefined } })).to.equal(
        '422 invalid_data method.number not_blank',
      );
    });

    it('keeps the account', async () => {
      const account_id = (await shop.accountIds()).bank;
      expect(await shop.refusal('PUT', path, { ...original, account_id })).to.equal(
        '422 invalid_data account_id invalid',
      );
      expect(await shop.refusal('PUT', path, { ...original, method: bank })).to.equal('422 incorrect_payment_type');
    });
  });

  describe('with PATCH', () => {
    const patchedMethod = async (fields) => (await shop.patch(path, { method: { type: 'card', ...fields } })).method;

    it('changes only what is sent, and merges the schedule', async () => {
      const schedule = { ...original.schedule, days: ['20'] };
      expect(await shop.patch(path, { schedule: { days: ['20'] } })).to.deep.equal({
        ...original,
        schedule,
        next_payment: '2030-02-20',
      });
    });

    it('clears an optional field with null, and keeps a required one', async () => {
      const nulls = Object.fromEntries([...Object.keys(EXTRAS), 'amount', 'method'].map((name) => [name, null]));
      const patched = await shop.patch(path, { ...nulls, schedule: { end: null, start: null } });
      expect(patched).to.deep.include({ amount: 1000, method: original.method, schedule: monthly });
      expect(patched).to.not.have.any.keys(Object.keys(EXTRAS));
    });

    it('merges details into the stored method', async () => {
      const { city, ...kept } = original.method;
      expect(await patchedMethod({ exp_year: '40', city: null, number: null })).to.deep.equal({
        ...kept,
        exp_year: 2040,
      });
      await patchedMethod({ cvv: 123 });
      expect((await shop.settleNext(original, 'pay')).transactions[0]).to.include({ cvv_result: 'MATCHED' });
    });

    it("takes a new number, with its own behaviour and the stored payer's details", async () => {
      expect(await patchedMethod({ number: '4000000000000002' })).to.include({
        number: '************0002',
        city: 'Austin',
        exp_year: 2099,
      });
      expect(await shop.settleNext(original, 'pay')).to.include({ status: 'FAILED' });
      await patchedMethod({ number: '378282246310005' });
      expect(await shop.settleNext(original, 'pay')).to.include({ status: 'PAID' });
    });

    it("takes a token in the method's place", async () => {
      const token = await shop.post('/tokens', cardNumbered('5105105105105100'));
      expect((await shop.patch(path, { method: token.id })).method)
        .to.include({ card_type: 'MASTERCARD' })
        .and.not.have.property('city');
    });

    it("merges a bank's details too", async () => {
      const byBank = await shop.schedule({ method: bank });
      const patched = await shop.patch(pathOf(byBank), { method: { type: 'bank', account_type: 'SAVINGS' } });
      expect(patched.method).to.deep.equal({ ...byBank.method, account_type: 'SAVINGS' });
    });

    it("takes a bank's new account number alone, as PUT does with the masked routing number", async () => {
      const byBank = await shop.schedule({ method: bank });
      const change = (verb, fields) => shop.v1(verb, pathOf(byBank), fields);

      const patched = await change('PATCH', { method: { type: 'bank', account_number: '1000000007' } });
      expect(patched.method).to.include({ routing_number: '******013', account_number: '******0007' });
      expect((await shop.settleNext(byBank, 'pay')).transactions[0].failure_code).to.equal('ach_account_closed');

      const put = await change('PUT', {
        ...patched,
        method: { ...patched.method, account_number: bank.account_number },
      });
      expect(put.method).to.deep.equal(byBank.method);
    });

    it('refuses another brand for the same number, as PUT does', async () => {
      const method = { ...original.method, card_type: 'MASTERCARD' };
      expect(await shop.refusal('PATCH', path, { method })).to.equal('422 card_number_incorrect');
      expect(await shop.refusal('PUT', path, { ...original, method })).to.equal('422 card_number_incorrect');
    });

    it('checks the merged result', async () => {
      const refusal = (fields) => shop.refusal('PATCH', path, fields);
      expect(await refusal({ method: { exp_year: 2040 } })).to.equal('422 invalid_data method.type not_null');
      expect(await refusal({ method: { type: 'card', exp_month: 13 } })).to.equal(
        '422 invalid_data method.exp_month exceeds_maximum_value',
      );
      expect(await refusal({ method: { type: 'card', exp_year: 2029 } })).to.equal('422 card_expired');
      expect(await refusal({ method: { type: 'card', country: 'CA' } })).to.equal(
        '422 invalid_data method.state invalid',
      );
      expect(await refusal({ amount: 9001 })).to.equal('422 invalid_data max_amount below_minimum_value');
      expect(await refusal({ schedule: { interval_delay: 2, days: ['1'] } })).to.equal(
        '422 invalid_data schedule.days invalid',
      );
    });

    it('moves the pending occurrence to the first date after those that are settled', async () => {
      await shop.settleNext(original, 'pay');
      await shop.settleNext(original, 'ignore');

      await shop.patch(path, { schedule: { days: ['15'] } });

      expect(await shop.history(original)).to.deep.equal([
        '2030-02-01 1000 PAID',
        '2030-03-01 1000 IGNORED',
        '2030-03-15 1000 PENDING',
      ]);
    });

    it('may make a payment due today, which the next run takes along with its own', async () => {
      const schedule = { start: '2030-01-15', interval_unit: 'DAY' };
      expect(await shop.patch(path, { schedule })).to.include({ next_payment: '2030-01-15' });
      await shop.advance({ days: 1 });
      expect(await shop.history(original)).to.deep.equal([
        '2030-01-15 1000 PAID',
        '2030-01-16 1000 PAID',
        '2030-01-17 1000 PENDING',
      ]);
    });

    it('shortens the pending payment to fit a new max_amount, and refuses to leave none', async () => {
      await shop.settleNext(original, 'pay');
      for (const fields of [{ max_occurrences: 1 }, { max_amount: 1000 }, { schedule: { end: '2030-02-28' } }]) {
        expect(await shop.refusal('PATCH', path, fields)).to.equal('422 update_results_in_no_occurrences');
      }
      await shop.patch(path, { max_amount: 1001 });
      expect((await shop.history(original)).at(-1)).to.equal('2030-03-01 1 PENDING');
    });
  });

  it('cancels: the pending occurrence goes, older ones stay payable, and nothing more can change', async () => {
    const ignored = await shop.settleNext(original, 'ignore');

    const cancelled = await shop.post(`${path}/cancel`);

    expect(cancelled)
      .to.include({ status: 'COMPLETED', status_reason: 'user_canceled' })
      .and.not.have.property('next_payment');
    for (const call of [
      ['POST', `${path}/cancel`],
      ['PATCH', path, { amount: 5 }],
      ['PUT', path, original],
    ]) {
      expect(await shop.refusal(...call)).to.equal('422 unavailable_for_current_status');
    }
    await shop.post(`${path}/occurrences/${ignored.id}/pay`);
    await shop.advance({ days: 90 });
    expect(await shop.history(original)).to.deep.equal(['2030-02-01 1000 PAID']);
  });

  it('deletes, also after a cancel, and is then not found', async () => {
    const cancelled = await shop.post(`${pathOf(await shop.schedule())}/cancel`);
    for (const each of [original, cancelled]) {
      expect(await shop.remove(pathOf(each)))
        .to.include({ status: 'DELETED' })
        .and.not.have.any.keys('status_reason', 'next_payment');
    }

    for (const call of [
      ['GET', path],
      ['DELETE', path],
      ['GET', `${path}/occurrences`],
      ['POST', `${path}/occurrences/${pendingId}/pay`],
    ]) {
      expect(await shop.refusal(...call)).to.equal(`404 resource_not_found RecurringCharge[${original.id}]`);
    }
    await shop.advance({ days: 90 });
    expect(await shop.get('/transactions')).to.include({ total_entries: 0 });
  });
});
