import { expect } from 'chai';
import { DECLINED, DECLINED_LATER, cardNumbered, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { EVERY_30_DAYS, failureOf, kindsOf } from './support.mjs';

const method = {
  type: 'card',
  number: visa.card_num,
  exp_month: 12,
  exp_year: 2099,
  name: 'Ada Tester',
  cvv: '123',
};

describeOnEachDatabase('translate', (site) => {
  let shop;
  beforeEach(async () => {
    shop = await site.openShop();
  });
  const recur = (terms, fields) =>
    shop.translate('Recur', { amount: '10.00', credit_card: visa, ...fields, recur: { interval: 30, ...terms } });
  const pathOf = async (recurring_id) =>
    `/recurring/charges/${(await shop.modern('GET', '/recurring/charges', { reference: recurring_id })).results[0].id}`;
  const noteKinds = async (translation) => kindsOf((await translation).notes);

  it('works a plan and a coupon into a charge with recur, and puts the customer on the card', async () => {
    const { plan_id } = await shop.call('NewPlan', { name: 'Gold', amount: '9.99', interval: 30, occurrences: 12 });
    await shop.addCoupon({ code: 'HALF', applies_to: 'first_payment', percent_off: 50 });
    const customer = { email: 'ada@example.com', postal_code: '78701' };

    expect(
      await shop.translate('Recur', {
        amount: '3.00',
        coupon: 'HALF',
        credit_card: visa,
        customer,
        recur: { plan_id },
      }),
    ).to.deep.equal({
      requests: [
        {
          method: 'POST',
          path: '/charges',
          body: {
            amount: 150,
            method: { ...method, ...customer },
            recur: { amount: 999, ...EVERY_30_DAYS, end: '2031-01-09', max_occurrences: 12 },
          },
        },
      ],
      notes: [],
    });
  });

  it('turns a trial into a start, and its first price into a recurring charge of its own', async () => {
    const { requests, notes } = await recur({ free_trial: 14, amount: '20.00', occurrences: 3 });

    const schedule = (start) => ({ ...EVERY_30_DAYS, start, end: '2030-04-28' });
    expect(requests.map(({ path }) => path)).to.deep.equal(['/recurring/charges', '/recurring/charges']);
    expect(requests.map(({ body }) => body)).to.deep.equal([
      { amount: 1000, schedule: schedule('2030-01-29'), max_occurrences: 1, method },
      { amount: 2000, schedule: schedule('2030-02-28'), max_occurrences: 2, method },
    ]);
    expect(kindsOf(notes)).to.deep.equal(['first_price']);
  });

  it("names this account's records in changes and reads", async () => {
    const recurring_id = await shop.subscribe();
    const path = await pathOf(recurring_id);
    const [charge] = (await shop.modern('GET', '/transactions')).results;
    const requestsFor = async (name, fields) => (await shop.translate(name, { recurring_id, ...fields })).requests;

    expect(await requestsFor('UpdateRecurring', { amount: '12.50', end_date: '2030-06-01' })).to.deep.equal([
      { method: 'PATCH', path, body: { amount: 1250, schedule: { end: '2030-05-31' } } },
    ]);
    expect(await requestsFor('UpdateCreditCard', { credit_card: visa })).to.deep.equal([
      { method: 'PATCH', path, body: { method } },
    ]);
    expect(await requestsFor('CancelRecurring')).to.deep.equal([{ method: 'POST', path: `${path}/cancel` }]);
    expect(await requestsFor('GetRecurring')).to.deep.equal([{ method: 'GET', path }]);
    expect(await requestsFor('Refund', { charge_id: 1000 })).to.deep.equal([
      { method: 'POST', path: `/charges/${charge.id}/refund`, body: { amount: 1000 } },
    ]);
  });

  it('lists what GetRecurrings would, and says which filters are lost', async () => {
    for (const amount of ['3.00', '1.00', '2.00']) await shop.subscribe({}, { amount });

    const { requests, notes } = await shop.translate('GetRecurrings', { sort: 'amount', limit: 2, gateway_id: 1000 });

    const { results } = await shop.modern(requests[0].method, requests[0].path);
    expect(results.map(({ amount }) => amount)).to.deep.equal([300, 200]);
    expect(notes[0]).to.include('cannot filter by gateway_id');
  });

  it("takes up a paid-up subscription again with its last payment's card", async () => {
    const recurring_id = await shop.subscribe({ occurrences: 1 });

    const { requests, notes } = await shop.translate('UpdateRecurring', { recurring_id, end_date: '2030-06-01' });

    expect(notes).to.deep.equal([]);
    expect(await shop.modern(requests[0].method, requests[0].path, requests[0].body)).to.include({
      next_payment: '2030-02-14',
      reference: '1000',
    });
  });

  it('notes what has no counterpart', async () => {
    await shop.addCoupon({ code: 'ONCE', applies_to: 'first_payment', percent_off: 10, max_uses: 1 });
    const recurring_id = await shop.subscribe();
    const { customer_id } = await shop.call('NewCustomer', { first_name: 'Bo', last_name: 'Tester' });
    const offline = await shop.call('NewGateway', { gateway_type: 'offline', enabled: 1 });
    const update = (fields) => shop.translate('UpdateRecurring', { recurring_id, ...fields });
    const cases = {
      free: recur({}, { amount: '0', customer_id }),
      notification_url: recur({ notification_url: 'http://127.0.0.1:9/hook' }),
      coupon: recur({}, { coupon: 'ONCE' }),
      address: recur({}, { customer: { postal_code: '#' } }),
      declined: recur({}, { credit_card: cardNumbered(DECLINED) }),
      declines_go_on: recur({}, { credit_card: cardNumbered(DECLINED_LATER) }),
      paid_elsewhere: recur({}, { gateway_id: offline.gateway_id }),
      refused: recur({}, { credit_card: cardNumbered('4242424242424241') }),
      overdue: update({ next_charge_date: '2030-01-10' }),
      customer: update({ customer_id }),
    };

    for (const [kind, translation] of Object.entries(cases)) expect(await noteKinds(translation)).to.deep.equal([kind]);
  });

  it('names a gateway that bills by itself or in another currency, and gives no request for it', async () => {
    const settings = { enabled: 1, mode: 'test', user: 'u', pwd: 'p', signature: 's', currency: 'USD' };
    const cards = { accept_visa: 1, accept_mc: 1, accept_discover: 1, accept_amex: 1, accept_dc: 1 };
    const gateways = {
      self_billing: { gateway_type: 'paypal_standard', ...settings },
      currency: {
        gateway_type: 'pacnet',
        enabled: 1,
        username: 'u',
        password: 'p',
        prn: '1',
        currency: 'EUR',
        ...cards,
      },
    };

    for (const [kind, gateway] of Object.entries(gateways)) {
      const { gateway_id } = await shop.call('NewGateway', gateway);
      const { requests, notes } = await recur({}, { gateway_id });
      expect({ requests, kinds: kindsOf(notes) }).to.deep.equal({ requests: [], kinds: [kind] });
    }
  });

  it('owns up when its requests, once tried, bill something else', async () => {
    const recurring_id = await shop.subscribe();
    const path = await pathOf(recurring_id);
    const [pending] = (await shop.modern('GET', `${path}/occurrences`)).results;
    await shop.modern('POST', `${path}/occurrences/${pending.id}/pay`);

    const { notes } = await shop.translate('UpdateRecurring', { recurring_id, next_charge_date: '2030-02-01' });

    expect(notes).to.deep.equal([
      'differs: /v1 cannot follow this call exactly. On 2030-02-01 it should bill 10.00, and bills nothing.',
    ]);
  });

  it('changes nothing, uses no fault, and journals no card', async () => {
    const recurring_id = await shop.subscribe();
    await shop.addCoupon({ code: 'ONCE', applies_to: 'first_payment', percent_off: 10, max_uses: 1 });
    await shop.addFault({ kind: 'decline' });
    const read = async () => [
      await shop.snapshot(),
      await shop.requests(),
      (await shop.control('GET', '/faults')).body,
    ];
    const before = await read();

    const { requests } = await recur(
      { notification_url: 'http://127.0.0.1:9/hook' },
      { coupon: 'ONCE', renew: recurring_id },
    );
    await shop.translate('Refund', { charge_id: 1000 });

    expect(requests).to.have.length(2);
    expect(await read()).to.deep.equal(before);
  });

  it('takes a body as a legacy client sends it', async () => {
    const request = `<request><type>charge</type><amount>5</amount><credit_card><card_num>${visa.card_num}</card_num>
      <exp_month>12</exp_month><exp_year>99</exp_year></credit_card></request>`;

    const { body } = await shop.control('POST', '/translate', { request });

    expect(body.requests[0].body).to.deep.equal({
      amount: 500,
      method: { type: 'card', number: visa.card_num, exp_month: 12, exp_year: 2099 },
    });
  });

  it('refuses what the legacy API would, and what has no translation', async () => {
    const refusal = async (...args) => (await failureOf(shop.translate(...args))).message;

    expect(await refusal('Recur', { amount: '1.00', credit_card: visa })).to.include('error 5011: recur.interval is');
    expect(await refusal('CancelRecurring', { recurring_id: 7 })).to.include('recurring_id 7 does not exist');
    expect(await refusal('NewPlan')).to.match(/NewPlan has no counterpart in \/v1.*Recur, GetRecurring/);
    expect(await refusal('constructor')).to.include('is not a legacy method');
    expect(await refusal('Recur', [])).to.include("expected the call's fields");
    expect(await refusal('Recur', '<request>')).to.include('error 1000');
  });
});
