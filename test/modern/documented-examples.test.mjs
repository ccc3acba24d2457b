// The requests and replies of the vendor's reference pages. Only IDs, times and codes that are random differ.
import { expect } from 'chai';
import { RECURRING, describeModern } from './support.mjs';

const VARYING = ['id', 'created', 'modified', 'fingerprint', 'authorization_code'];

const withoutVarying = (reply) =>
  JSON.parse(JSON.stringify(reply), (name, value) => (VARYING.includes(name) ? undefined : value));

const shownVisa = { type: 'card', number: '************4242', card_type: 'VISA', exp_month: 10 };

describeModern("The vendor's examples", (openShop) => {
  it('creates a monthly recurring charge from a saved card', async () => {
    const shop = await openShop({ now: '2015-12-15' });
    const account_id = (await shop.accountIds()).card;
    const payer = { exp_year: 2020, name: 'Test Customer' };
    const saved = await shop.post('/cards', { number: '4242424242424242', exp_month: 10, ...payer });

    const reply = await shop.post(RECURRING, {
      description: 'Monthly recurring charge',
      account_id,
      amount: '1250',
      method: saved.id,
      schedule: { start: '2016-01-01', interval_unit: 'MONTH', interval_delay: 1 },
    });

    expect(withoutVarying(reply)).to.deep.equal({
      status: 'ACTIVE',
      account_id,
      method: { ...shownVisa, ...payer },
      schedule: { interval_unit: 'MONTH', interval_delay: 1, start: '2016-01-01' },
      description: 'Monthly recurring charge',
      amount: 1250,
      currency: 'USD',
      total_occurrences: 0,
      total_amount: 0,
      next_payment: '2016-01-01',
      occurrences: [
        { recurring_charge_id: reply.id, amount: 1250, status: 'PENDING', due_date: '2016-01-01', attempts: 0 },
      ],
    });
    expect(reply.method.fingerprint).to.match(/^[\w-]{20}$/);
  });

  it('creates a bi-weekly recurring charge from a saved bank, with a maximum amount', async () => {
    const shop = await openShop({ now: '2015-12-15' });
    const account_id = (await shop.accountIds()).bank;
    const holder = { account_type: 'CHECKING', name: 'Some Customer' };
    const saved = await shop.post('/banks', {
      routing_number: '000000013',
      account_number: '10000000002394',
      ...holder,
    });

    const reply = await shop.post(RECURRING, {
      description: 'Bi-weekly recurring charge',
      account_id,
      amount: '1000',
      method: saved.id,
      schedule: { start: '2016-01-01', interval_unit: 'WEEK', interval_delay: 2 },
      max_amount: 50000,
    });

    expect(withoutVarying(reply)).to.deep.equal({
      status: 'ACTIVE',
      account_id,
      method: {
        type: 'bank',
        routing_number: '******013',
        account_number: '**********2394',
        bank_name: 'FIRST BANK OF TESTING',
        ...holder,
      },
      schedule: { interval_unit: 'WEEK', interval_delay: 2, start: '2016-01-01' },
      description: 'Bi-weekly recurring charge',
      amount: 1000,
      currency: 'USD',
      max_amount: 50000,
      total_occurrences: 0,
      total_amount: 0,
      next_payment: '2016-01-01',
      occurrences: [
        { recurring_charge_id: reply.id, amount: 1000, status: 'PENDING', due_date: '2016-01-01', attempts: 0 },
      ],
    });
  });

  const chargesWithRecur = {
    'charges $20 now and monthly': {
      request: {
        amount: '2000',
        reference: 'Donation Plan #1234',
        recur: { description: 'Monthly donation from Sample Customer', interval_unit: 'MONTH', interval_delay: 1 },
      },
      shown: { amount: 2000, reference: 'Donation Plan #1234' },
      history: ['2017-03-28 2000 PAID', '2017-04-28 2000 PENDING'],
    },
    'charges $250 now and $75 every two weeks': {
      request: { amount: '25000', recur: { amount: 7500, interval_unit: 'WEEK', interval_delay: 2 } },
      shown: { amount: 25000 },
      history: ['2017-03-28 25000 PAID', '2017-04-11 7500 PENDING'],
    },
  };
  for (const [title, { request, shown, history }] of Object.entries(chargesWithRecur)) {
    it(title, async () => {
      const shop = await openShop({ now: '2017-03-28' });
      const account_id = (await shop.accountIds()).card;
      const payer = {
        exp_year: 2017,
        name: 'Sample Customer',
        address1: '123 Main St',
        city: 'Austin',
        state: 'TX',
        postal_code: '78730',
      };
      const saved = await shop.post('/cards', { number: '4242424242424242', exp_month: 10, cvv: '123', ...payer });

      const reply = await shop.post('/charges', { ...request, method: saved.id, account_id });

      const [recurringCharge] = (await shop.get(RECURRING)).results;
      const [first] = await shop.occurrences(recurringCharge);
      expect(withoutVarying(reply)).to.deep.equal({
        account_id,
        status: 'AUTHORIZED',
        auto_capture: true,
        ...shown,
        currency: 'USD',
        method: { ...shownVisa, ...payer },
        amount_refunded: 0,
        cvv_result: 'MATCHED',
        avs_result: 'ADDRESS_AND_POSTAL_CODE',
        recurring_charge_id: recurringCharge.id,
        recurring_charge_occurrence_id: first.id,
        type: 'CHARGE',
      });
      expect(reply.authorization_code).to.match(/^[A-Z\d]{6}$/);
      expect(await shop.history(recurringCharge)).to.deep.equal(history);
    });
  }

  it('schedules an existing payment, at a URL with a doubled slash', async () => {
    const shop = await openShop({ now: '2017-03-28T13:45:24.824Z' });
    const payer = {
      exp_year: 2017,
      name: 'Dave Bowman',
      address1: '2001 Space Odyssey Ln',
      postal_code: '78750',
      email: 'devsupport@affinipay.com',
    };
    const charge = await shop.charge({ method: { type: 'card', number: '4242424242424242', exp_month: 10, ...payer } });

    const reply = await shop.post(`/charges/${charge.id}//schedule`, {
      amount: '10000',
      schedule: { start: '2017-04-01', interval_unit: 'MONTH', interval_delay: '1' },
    });

    const times = { created: '2017-03-28T13:45:24.824Z', modified: '2017-03-28T13:45:24.824Z' };
    expect(reply).to.deep.equal({
      id: reply.id,
      ...times,
      status: 'ACTIVE',
      account_id: charge.account_id,
      schedule: { interval_unit: 'MONTH', interval_delay: 1, start: '2017-04-01' },
      amount: 10000,
      currency: 'USD',
      total_occurrences: 0,
      total_amount: 0,
      next_payment: '2017-04-01',
      occurrences: [
        {
          id: reply.occurrences[0].id,
          ...times,
          recurring_charge_id: reply.id,
          amount: 10000,
          status: 'PENDING',
          due_date: '2017-04-01',
          attempts: 0,
        },
      ],
      method: { ...shownVisa, ...payer, fingerprint: charge.method.fingerprint },
    });
  });

  it('collects $100 and then $50 under a maximum of $150', async () => {
    const shop = await openShop();
    const recurringCharge = await shop.schedule({ amount: 10000, max_amount: 15000 });

    await shop.advance({ days: 365 });

    expect(await shop.history(recurringCharge)).to.deep.equal(['2030-02-01 10000 PAID', '2030-03-01 5000 PAID']);
  });
});
