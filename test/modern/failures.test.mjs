import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { allOf, paymentsOf, visa } from '../support/shop.mjs';
import { bank, card, describeModern, pathOf } from './support.mjs';

const DECLINES = {
  '422 payment_processor': [
    ...['card_declined', 'card_declined_insufficient_funds', 'card_declined_limit_exceeded', 'card_declined_hold'],
    ...['card_declined_processing_error', 'card_declined_refer_to_issuer', 'card_declined_no_account'],
    ...['card_type_not_accepted', 'card_cvv_incorrect', 'card_avs_rejected'],
    ...['ach_declined', 'ach_declined_hold', 'ach_declined_duplicate', 'ach_insufficient_funds', 'ach_limit_exceeded'],
    ...['ach_invalid_account_number', 'ach_invalid_routing_number'],
    ...['ach_account_not_found', 'ach_account_closed', 'ach_account_frozen'],
  ],
  '422 gateway': ['card_expired'],
  '500 payment_processor': ['card_processing_error', 'card_processor_not_available', 'ach_processing_error'],
  '500 gateway': ['ach_processor_not_available', 'ach_invalid_merchant_configuration'],
};

const SETTLEMENT_CODES = [
  'settlement_failed',
  'ach_authorization_revoked',
  'ach_not_authorized',
  'ach_payment_refused',
  'ach_payment_stopped',
];

describeModern('Failures on demand', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const reread = ({ id }) => shop.get(`/transactions/${id}`);
  const failSettlement = (fields) => shop.addFault({ kind: 'failed_settlement', ...fields });

  it('declines with any code, in its status and facility, and stores the charge', async () => {
    for (const [answer, codes] of Object.entries(DECLINES)) {
      for (const code of codes) {
        await shop.addFault({ kind: 'decline', code });
        const { status, body } = await shop.rest('POST', '/charges', {
          amount: 1,
          method: code.startsWith('ach') ? bank : card,
        });
        const [message] = body.messages;
        expect(`${message.code} ${status} ${message.facility}`).to.equal(`${code} ${answer}`);
        expect(await reread({ id: message.entity_id })).to.include({ status: 'FAILED', failure_code: code });
      }
    }
  });

  it('declines the renewal of a running recurring charge', async () => {
    const recurringCharge = await shop.schedule();
    await shop.addFault({
      kind: 'decline',
      code: 'card_declined_insufficient_funds',
      recurring_id: recurringCharge.id,
    });

    await shop.advance({ to: '2030-02-01' });

    const [first] = await shop.occurrences(recurringCharge);
    expect(first.transactions[0]).to.include({ status: 'FAILED', failure_code: 'card_declined_insufficient_funds' });
  });

  it("shows the code's message as a legacy reason", async () => {
    await shop.addFault({ kind: 'decline', code: 'card_declined_insufficient_funds' });
    expect(await shop.legacy('Charge', { amount: '5.00', credit_card: visa })).to.include({
      reason: 'Card declined due to insufficient funds',
    });
  });

  it('refuses a code of another kind, and a method for a settlement', async () => {
    for (const [fault, field] of [
      [{ kind: 'decline', code: 'ach_payment_stopped' }, 'code'],
      [{ kind: 'decline', code: 'no_payment_method' }, 'code'],
      [{ kind: 'failed_settlement', code: 'card_declined' }, 'code'],
      [{ kind: 'lost_reply', code: 'card_declined' }, 'code'],
      [{ kind: 'failed_settlement', method: 'POST /v1/charges' }, 'method'],
    ]) {
      const { status, body } = await shop.control('POST', '/faults', fault);
      expect(`${status} ${body.error}`).to.match(new RegExp(`^400 ${field}: `));
    }
    expect((await shop.control('GET', '/faults')).body.total).to.equal(0);
  });

  it('fails charges at midnight with each code, and passes over a hold', async () => {
    const hold = await shop.charge({ auto_capture: false });
    const charges = [];
    for (const code of [...SETTLEMENT_CODES, undefined]) {
      await failSettlement({ code });
      charges.push(await shop.charge({ method: bank }));
    }
    const spared = await shop.charge();

    await shop.advance({ days: 7 });

    const outcomes = await Promise.all([hold, ...charges, spared].map(reread));
    expect(outcomes.map(({ status, failure_code }) => failure_code ?? status)).to.deep.equal([
      'VOIDED',
      ...SETTLEMENT_CODES,
      'settlement_failed',
      'COMPLETED',
    ]);
    const theirs = (await shop.events()).filter(({ data }) => data.id === charges[1].id);
    expect(theirs.slice(1).map(({ type, data }) => [type, data])).to.deep.equal([
      ['transaction.authorized', charges[1]],
      ['transaction.failed', { ...outcomes[2], status: 'FAILED' }],
    ]);
  });

  for (const [method, failure_code] of [
    [bank, 'ach_deferred_refund_rejected_charge_failed'],
    [card, 'settlement_failed'],
  ]) {
    it(`fails the refund of a ${method.type} charge that fails`, async () => {
      const charge = await shop.charge({ method });
      const refund = await shop.post(`/charges/${charge.id}/refund`, { amount: 400 });
      await failSettlement({ times: 2 });

      await shop.advance({ days: 3 });

      expect(await reread(refund)).to.include({ status: 'FAILED', failure_code });
      expect(await reread(charge)).to.include({ status: 'FAILED', amount_refunded: 0 });
      expect((await shop.events()).findLast(({ data }) => data.id === refund.id).type).to.equal('transaction.failed');
      expect((await shop.control('GET', '/faults')).body.results[0].times).to.equal(1);
    });
  }

  it('returns the payment of one recurring charge, which goes on', async () => {
    const [other, returned] = [await shop.schedule({ method: bank }), await shop.schedule({ method: bank })];
    await failSettlement({ code: 'ach_payment_stopped', recurring_id: returned.id });

    await shop.advance({ to: '2030-02-02' });

    const firstCharge = async (recurringCharge) => (await shop.occurrences(recurringCharge))[0].transactions[0];
    expect(await firstCharge(other)).to.include({ status: 'COMPLETED' });
    expect(await firstCharge(returned)).to.include({ status: 'FAILED', failure_code: 'ach_payment_stopped' });
    expect(await shop.history(returned)).to.deep.equal(['2030-02-01 1000 PAID', '2030-03-01 1000 PENDING']);
    expect(await shop.get(pathOf(returned))).to.include({ status: 'ACTIVE' });
  });

  it('shows as a failed legacy charge, and leaves the subscription as it was', async () => {
    const recurring_id = await shop.subscribe({ notification_url: (await startReceiver()).url });
    await shop.advance({ days: 30 });
    const [before, sent] = [await shop.recurring(recurring_id), await shop.notifications()];
    await failSettlement({ recurring_id });

    await shop.advance({ days: 1 });

    expect((await allOf(shop, 'Charge')).map(({ status }) => status)).to.deep.equal(['ok', 'failed']);
    expect(await shop.recurring(recurring_id)).to.deep.equal(before);
    expect(await shop.notifications()).to.deep.equal(sent);
    await shop.advance({ days: 29 });
    expect(await paymentsOf(shop, recurring_id)).to.deep.equal(['2030-01-15 10.00', '2030-03-16 10.00']);
  });
});
