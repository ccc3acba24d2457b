import { expect } from 'chai';
import { RECURRING, bank, card, cardNumbered, describeModern, monthly, pathOf } from './support.mjs';

describeModern('Making a recurring charge', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  describe('with POST /recurring/charges', () => {
    const refusal = (schedule, fields) =>
      shop.refusal('POST', RECURRING, { amount: 1000, method: card, schedule: { ...monthly, ...schedule }, ...fields });

    it('keeps every field, charges nothing yet, and lists occurrences only in this reply', async () => {
      const fields = {
        description: 'Gym',
        reference: 'member-7',
        data: { tier: 'gold' },
        max_occurrences: 12,
        max_amount: 9000,
        currency: 'USD',
        schedule: { ...monthly, end: '2031-01-01', days: ['1', 'LAST'] },
      };
      const { occurrences, ...created } = await shop.schedule(fields);

      expect(created).to.deep.include(fields);
      expect(await shop.get(pathOf(created))).to.deep.equal(created);
      expect(await shop.occurrences(created)).to.deep.equal(occurrences);
      expect(await shop.get('/transactions')).to.include({ total_entries: 0 });
    });

    it('never bills the dates that a past start has missed', async () => {
      expect(await shop.schedule({ schedule: { ...monthly, start: '2016-01-31' } })).to.include({
        next_payment: '2030-01-31',
        total_occurrences: 0,
      });
    });

    it('refuses a first payment today, however the schedule comes to it', async () => {
      for (const schedule of [
        { start: '2030-01-15' },
        { start: '2016-01-15' },
        { start: '2030-01-01', interval_unit: 'WEEK', days: ['2'] },
      ]) {
        expect(await refusal(schedule)).to.equal('422 first_occurrence_due_immediately');
      }
      expect(await shop.schedule({ schedule: { ...monthly, start: '2030-01-15', days: ['16'] } })).to.include({
        next_payment: '2030-01-16',
      });
    });

    it("takes today from the merchant's time zone", async () => {
      const honolulu = await openShop({ time_zone: 'Pacific/Honolulu' });
      expect(await honolulu.schedule({ schedule: { ...monthly, start: '2030-01-15' } })).to.include({
        next_payment: '2030-01-15',
      });
    });

    it('refuses a schedule with no payment', async () => {
      for (const schedule of [
        { end: '2030-01-31' },
        { start: '2020-01-01', end: '2021-01-01' },
        { days: ['20'], end: '2030-02-19' },
      ]) {
        expect(await refusal(schedule)).to.equal('422 no_occurrences_for_schedule');
      }
    });

    it('names the field of a bad schedule', async () => {
      const errors = [
        [{ start: undefined }, 'start not_null'],
        [{ start: '2030-02-30' }, 'start invalid'],
        [{ end: '1 March' }, 'end invalid'],
        [{ interval_unit: null }, 'interval_unit not_null'],
        [{ interval_unit: 'YEAR' }, 'interval_unit invalid'],
        [{ interval_delay: 0 }, 'interval_delay below_minimum_value'],
        [{ days: ['1'], interval_unit: 'DAY' }, 'days invalid'],
        [{ days: ['1'], interval_delay: 2 }, 'days invalid'],
        [{ days: ['8'], interval_unit: 'WEEK' }, 'days invalid'],
        [{ days: ['LAST'], interval_unit: 'WEEK' }, 'days invalid'],
        [{ days: ['0'] }, 'days invalid'],
        [{ days: ['32'] }, 'days invalid'],
      ];
      for (const [schedule, error] of errors)
        expect(await refusal(schedule)).to.equal(`422 invalid_data schedule.${error}`);
    });

    it('refuses bad terms, and leaves a token unspent', async () => {
      const { id: method } = await shop.post('/tokens', card);
      expect(await refusal({}, { schedule: undefined })).to.equal('422 invalid_data schedule not_null');
      expect(await refusal({}, { method: undefined })).to.equal('422 no_payment_method');
      expect(await refusal({}, { max_amount: 999 })).to.equal('422 invalid_data max_amount below_minimum_value');
      expect(await refusal({}, { max_occurrences: 0 })).to.equal(
        '422 invalid_data max_occurrences below_minimum_value',
      );
      expect(await refusal({ start: '2030-01-15' }, { method })).to.equal('422 first_occurrence_due_immediately');
    });
  });

  describe('with recur on a charge', () => {
    const recur = { interval_unit: 'MONTH', interval_delay: 1 };
    const recurringChargeOf = (charge) => shop.get(`${RECURRING}/${charge.recurring_charge_id}`);

    it('makes the charge the first occurrence, and counts it', async () => {
      const labels = { reference: 'member-7', data: { tier: 'gold' } };
      const charge = await shop.charge({
        ...labels,
        recur: { ...recur, amount: 700, days: ['1'], description: 'Gym' },
      });
      const recurringCharge = await recurringChargeOf(charge);

      expect(recurringCharge).to.deep.include({
        ...labels,
        description: 'Gym',
        amount: 700,
        total_occurrences: 1,
        total_amount: 1000,
        next_payment: '2030-02-01',
        schedule: { ...recur, start: '2030-01-15', days: ['1'] },
      });
      expect((await shop.occurrences(recurringCharge))[0]).to.deep.include({
        status: 'PAID',
        due_date: '2030-01-15',
        attempts: 1,
        transactions: [charge],
      });
    });

    it('is complete at once when the charge is all that the terms allow', async () => {
      for (const limit of [{ max_occurrences: 1 }, { max_amount: 1000 }, { end: '2030-01-15' }]) {
        const recurringCharge = await recurringChargeOf(await shop.charge({ recur: { ...recur, ...limit } }));
        expect(recurringCharge).to.include({ status: 'COMPLETED', status_reason: 'schedule_complete' });
      }
      const { results } = await shop.get('/events?page_size=100');
      const created = results.filter(({ type }) => type === 'recurring_charge.created');
      expect(created.map(({ data }) => data.next_payment)).to.deep.equal([undefined, undefined, undefined]);
    });

    it('checks the schedule before it charges', async () => {
      const refusal = (changes, fields) =>
        shop.refusal('POST', '/charges', { amount: 1000, method: card, recur: { ...recur, ...changes }, ...fields });
      expect(await refusal({ interval_delay: undefined })).to.equal('422 invalid_data recur.interval_delay not_null');
      expect(await refusal({ days: ['0'] })).to.equal('422 invalid_data recur.days invalid');
      expect(await refusal({ max_amount: 999 })).to.equal('422 invalid_data recur.max_amount below_minimum_value');
      expect(await refusal({ end: '2030-01-14' })).to.equal('422 no_occurrences_for_schedule');
      expect(await refusal({}, { auto_capture: false })).to.equal('422 invalid_data auto_capture invalid');
    });

    it('stores only the failed charge after a decline', async () => {
      const { status } = await shop.rest('POST', '/charges', {
        amount: 1,
        method: cardNumbered('4000000000000002'),
        recur,
      });
      expect(status).to.equal(422);
      expect(await shop.get(RECURRING)).to.include({ total_entries: 0 });
      expect(await shop.get('/transactions')).to.include({ total_entries: 1 });
    });
  });

  describe('from an earlier charge', () => {
    const scheduling = ({ id }, fields) => [`/charges/${id}/schedule`, { amount: 500, schedule: monthly, ...fields }];

    it('reuses its account and method, and takes the optional terms', async () => {
      const charge = await shop.charge({ method: { ...bank, name: 'Ada Tester' }, reference: 'first' });
      const recurringCharge = await shop.post(...scheduling(charge, { max_occurrences: 2, description: 'Rent' }));

      expect(recurringCharge).to.deep.include({
        account_id: charge.account_id,
        method: charge.method,
        total_amount: 0,
        max_occurrences: 2,
        description: 'Rent',
      });
      expect(recurringCharge).to.not.have.property('reference');
      expect(await shop.get(`/transactions/${charge.id}`)).to.deep.equal(charge);
    });

    it('refuses a failed charge, a start today, the other account, and a card that has expired since', async () => {
      const { body } = await shop.rest('POST', '/charges', { amount: 1, method: cardNumbered('4000000000000002') });
      const charge = await shop.charge({ method: { ...card, exp_month: 1, exp_year: 2030 } });
      const refusal = (...terms) => shop.refusal('POST', ...scheduling(...terms));

      expect(await refusal({ id: body.messages[0].entity_id })).to.equal('422 not_valid_for_transaction_status');
      expect(await refusal(charge, { schedule: { ...monthly, start: '2030-01-15' } })).to.equal(
        '422 first_occurrence_due_immediately',
      );
      expect(await refusal(charge, { account_id: (await shop.accountIds()).bank })).to.equal(
        '422 incorrect_payment_type',
      );
      await shop.advance({ days: 20 });
      expect(await refusal(charge)).to.equal('422 payment_method_expired');
    });
  });
});
