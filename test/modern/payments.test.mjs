import { expect } from 'chai';
import { UNKNOWN_ID, bank, card, describeModern, idsOf } from './support.mjs';

const WRONG_STATE = ['not_valid_for_transaction_status', 'The operation cannot be completed in the current status'];
const OTHER_CURRENCY = ['currency_mismatch', "Specified currency does not match the transaction's currency"];

describeModern('Payments', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const hold = () => shop.charge({ auto_capture: false });
  const capturing = ({ id }, fields) => [`/charges/${id}/capture`, { amount: 1000, ...fields }];
  const refunding = ({ id }, fields) => [`/charges/${id}/refund`, { amount: 400, ...fields }];
  const voiding = ({ id }, fields) => [`/transactions/${id}/void`, fields];
  const reread = ({ id }) => shop.get(`/transactions/${id}`);
  const statusesOf = (...transactions) => Promise.all(transactions.map(async (each) => (await reread(each)).status));
  async function errorOf(call) {
    const { status, messages } = await shop.refused('POST', ...call);
    expect(status).to.equal(422);
    return [messages[0].code, messages[0].message];
  }

  describe('a charge', () => {
    it('is authorized on the account of its method, and settles at midnight', async () => {
      const ids = await shop.accountIds();
      const [byCard, byBank] = [
        await shop.charge({ reference: 'r', currency: 'USD' }),
        await shop.charge({ method: bank }),
      ];
      expect(byCard).to.include({
        type: 'CHARGE',
        status: 'AUTHORIZED',
        account_id: ids.card,
        reference: 'r',
        amount_refunded: 0,
      });
      expect(byBank).to.include({ status: 'AUTHORIZED', account_id: ids.bank });

      await shop.advance({ days: 1 });

      expect(await reread(byCard)).to.deep.equal({
        ...byCard,
        status: 'COMPLETED',
        modified: '2030-01-16T00:00:00.000Z',
      });
      expect(await statusesOf(byBank)).to.deep.equal(['COMPLETED']);
    });

    it('is refused for a wrong account or currency', async () => {
      const refusal = (fields) => shop.refusal('POST', '/charges', { amount: 1, method: card, ...fields });
      expect(await refusal({ account_id: (await shop.accountIds()).bank })).to.equal('422 incorrect_payment_type');
      expect(await refusal({ account_id: UNKNOWN_ID })).to.equal(`404 resource_not_found Account[${UNKNOWN_ID}]`);
      expect(await refusal({ currency: 'EUR' })).to.equal('422 unsupported_currency');
      expect(await refusal({ reference: 'x'.repeat(129) })).to.equal('422 invalid_data reference invalid_length');
    });

    it('cannot be a credit', async () => {
      expect(await shop.refusal('POST', '/credits', { amount: 1, method: card })).to.equal(
        '422 unavailable_for_merchant_policy',
      );
    });
  });

  describe('a hold', () => {
    it('is listed until it is voided, after seven days', async () => {
      const [first, second] = [await hold(), await hold(), await shop.charge()];
      await shop.advance({ days: 6 });
      expect(idsOf(await shop.get('/charges/holds'))).to.deep.equal([second.id, first.id]);
      expect(idsOf(await shop.get(`/charges/holds?account_id=${(await shop.accountIds()).bank}`))).to.deep.equal([]);

      await shop.advance({ days: 1 });

      expect(await statusesOf(first, second)).to.deep.equal(['VOIDED', 'VOIDED']);
      expect(idsOf(await shop.get('/charges/holds'))).to.deep.equal([]);
    });
  });

  describe('a capture', () => {
    it('completes a hold or an auto-capture charge at once, for the new amount', async () => {
      for (const charge of [await hold(), await shop.charge()]) {
        const captured = await shop.post(...capturing(charge, { amount: 900, reference: 'shipped' }));
        expect(captured).to.include({ id: charge.id, status: 'COMPLETED', amount: 900, capture_reference: 'shipped' });
        expect(await errorOf(capturing(charge, { amount: 900 }))).to.deep.equal(WRONG_STATE);
      }
    });

    it('can wait for the next settlement', async () => {
      const charge = await hold();
      expect(await shop.post(...capturing(charge, { capture_time: 'NEXT_AUTO_CAPTURE' }))).to.include({
        status: 'AUTHORIZED',
        auto_capture: true,
      });
      await shop.advance({ days: 1 });
      expect(await statusesOf(charge)).to.deep.equal(['COMPLETED']);
    });

    it('is refused above the amount, in another currency, and for a bank', async () => {
      const charge = await hold();
      expect(await errorOf(capturing(charge, { amount: 1001 }))).to.deep.equal([
        'exceeds_authorized_amount',
        'Amount to capture exceeds the authorized amount',
      ]);
      expect(await errorOf(capturing(charge, { currency: 'GBP' }))).to.deep.equal(OTHER_CURRENCY);
      expect(await errorOf(capturing(await shop.charge({ method: bank })))).to.deep.equal(WRONG_STATE);
    });
  });

  describe('a void', () => {
    it('works once, and only before settlement', async () => {
      const [voided, settled] = [await shop.charge(), await shop.charge()];
      expect(await shop.post(...voiding(voided, { reference: 'oops' }))).to.include({
        status: 'VOIDED',
        void_reference: 'oops',
      });
      await shop.advance({ days: 1 });
      for (const charge of [voided, settled]) expect(await errorOf(voiding(charge))).to.deep.equal(WRONG_STATE);
      expect(await statusesOf(voided, settled)).to.deep.equal(['VOIDED', 'COMPLETED']);
    });

    it("waits until the charge's refunds are voided, which gives their amount back", async () => {
      const charge = await shop.charge();
      const refund = await shop.post(...refunding(charge));
      expect(await errorOf(voiding(charge))).to.deep.equal(WRONG_STATE);

      await shop.post(...voiding(refund));

      expect(await shop.post(...voiding(charge))).to.include({ status: 'VOIDED', amount_refunded: 0 });
    });
  });

  describe('a refund', () => {
    it('may come in parts, up to the amount, and shows on the charge but not in lists', async () => {
      const charge = await shop.charge();
      const first = await shop.post(...refunding(charge, { reference: 'broken', data: { line: 2 } }));
      expect(first).to.deep.include({
        type: 'REFUND',
        status: 'AUTHORIZED',
        auto_capture: true,
        charge_id: charge.id,
        reference: 'broken',
        data: { line: 2 },
        method: charge.method,
      });
      expect(await errorOf(refunding(charge, { amount: 601 }))).to.deep.equal([
        'refund_exceeds_transaction',
        'Amount of refund exceeds remaining transaction balance',
      ]);
      const second = await shop.post(...refunding(charge, { amount: 600 }));

      expect(await reread(charge)).to.deep.include({ amount_refunded: 1000, refunds: [first, second] });
      expect((await shop.get('/transactions')).results.at(-1))
        .to.include({ id: charge.id })
        .and.not.have.property('refunds');
    });

    it('is complete at once for a charge that was captured by hand', async () => {
      const charge = await shop.post(...capturing(await hold()));
      expect(await shop.post(...refunding(charge))).to.include({ status: 'COMPLETED' });
    });

    it('waits for a bank charge to settle, and may be voided meanwhile', async () => {
      const charge = await shop.charge({ method: bank });
      const [kept, voided] = [await shop.post(...refunding(charge)), await shop.post(...refunding(charge))];
      expect(kept.status).to.equal('PENDING');
      await shop.post(...voiding(voided));

      await shop.advance({ days: 1 });
      expect(await statusesOf(charge, kept, voided)).to.deep.equal(['COMPLETED', 'AUTHORIZED', 'VOIDED']);
      await shop.advance({ days: 1 });
      expect(await statusesOf(kept)).to.deep.equal(['COMPLETED']);
    });

    it('is refused for a hold, a voided charge, a refund and another currency', async () => {
      const charge = await shop.charge();
      const refund = await shop.post(...refunding(charge));
      expect(await errorOf(refunding(await hold()))).to.deep.equal(WRONG_STATE);
      expect(await errorOf(refunding(await shop.post(...voiding(await shop.charge()))))).to.deep.equal(WRONG_STATE);
      expect(await errorOf(refunding(charge, { currency: 'GBP' }))).to.deep.equal(OTHER_CURRENCY);
      expect(await shop.refusal('POST', ...refunding(refund))).to.equal(`404 resource_not_found Charge[${refund.id}]`);
    });

    it('is never paid out twice by requests that race', async () => {
      const charge = await shop.charge();
      const replies = await Promise.all([1, 2, 3, 4].map(() => shop.rest('POST', ...refunding(charge))));
      expect(replies.map(({ status }) => status)).to.have.members([200, 200, 422, 422]);
    });
  });
});
