import { expect } from 'chai';
import { allOf } from '../support/shop.mjs';
import { UNKNOWN_ID, card, cardNumbered, describeModern, signature } from './support.mjs';

const WRONG_STATE = '422 not_valid_for_transaction_status';

describeModern('Signatures and gratuity', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const hold = (fields) => shop.charge({ amount: 3000, auto_capture: false, ...fields });
  const capture = ({ id }, fields) => [`/charges/${id}/capture`, { amount: 2800, ...fields }];
  const sign = ({ id }, fields) => [`/transactions/${id}/sign`, { ...signature, ...fields }];
  const refund = ({ id }, amount) => [`/charges/${id}/refund`, { amount }];

  /** The three ways to sign. Each gives the path and the body of its request. */
  const WAYS = {
    charge: async (signature, gratuity) => ['/charges', { amount: 2800, method: card, signature, gratuity }],
    capture: async (signature, gratuity) => capture(await hold(), { signature, gratuity }),
    sign: async (signature, gratuity) => [sign(await hold({ amount: 2800 }))[0], { ...signature, gratuity }],
  };

  for (const [way, requestFor] of Object.entries(WAYS)) {
    describe(`by ${way}`, () => {
      const prefix = way === 'sign' ? '' : 'signature.';

      it('stores the signature as sent, and the gratuity apart from the amount', async () => {
        const longest = { mime_type: ' any text'.padEnd(64), data: '😀'.repeat(8192) };

        const charge = await shop.post(...(await requestFor(longest, '600')));

        expect(charge).to.include({ amount: 2800, gratuity: 600 });
        expect(await shop.get(`/transactions/${charge.id}`)).to.deep.equal(charge);
        expect(await shop.get(`/signatures/${charge.signature_id}`)).to.deep.equal({
          id: charge.signature_id,
          ...longest,
        });
      });

      it('echoes a gratuity of 0, and leaves out one that was not sent', async () => {
        expect(await shop.post(...(await requestFor(signature, 0)))).to.include({ gratuity: 0 });
        expect(await shop.post(...(await requestFor(signature, null)))).to.not.have.property('gratuity');
      });

      it('checks the data, then the type, then the gratuity', async () => {
        for (const [name, limit, others] of [
          ['data', 8192, { mime_type: '' }],
          ['mime_type', 64, { data: 'x' }],
        ]) {
          for (const value of [undefined, null, '', 'x'.repeat(limit + 1)]) {
            const { status, messages } = await shop.refused(
              'POST',
              ...(await requestFor({ ...others, [name]: value }, -1)),
            );
            expect(status).to.equal(422);
            expect(messages[0]).to.include({
              code: 'invalid_data',
              sub_code: value ? 'invalid_length' : 'not_blank',
              context: prefix + name,
              facility: 'gateway',
            });
          }
        }
        expect(await shop.refusal('POST', ...(await requestFor(signature, -1)))).to.equal(
          '422 invalid_data gratuity below_minimum_value',
        );
      });
    });
  }

  it('needs a signature for a gratuity above 0, and says so before a wrong state', async () => {
    const completed = await shop.post(...capture(await hold()));
    for (const request of [
      await WAYS.charge(null, 1),
      await WAYS.capture(undefined, 1),
      capture(completed, { gratuity: 1 }),
    ])
      expect(await shop.refusal('POST', ...request)).to.equal('422 signature_required');
    expect(await shop.refusal('POST', ...(await WAYS.charge(undefined, -1)))).to.equal(
      '422 invalid_data gratuity below_minimum_value',
    );
  });

  it('echoes an unsigned 0 on a charge, and omits it on a capture', async () => {
    expect(await shop.charge({ gratuity: 0 }))
      .to.include({ gratuity: 0 })
      .and.not.have.property('signature_id');
    expect(await shop.post(...capture(await hold(), { gratuity: 0 }))).to.not.have.any.keys('gratuity', 'signature_id');
  });

  it('holds only the amount to what was authorized', async () => {
    expect(await shop.refusal('POST', ...capture(await hold(), { amount: 3001, signature }))).to.equal(
      '422 exceeds_authorized_amount',
    );
    expect(await shop.post(...capture(await hold(), { signature, gratuity: 600 }))).to.include({ status: 'COMPLETED' });
  });

  it('refuses a second signature, and keeps the first through a capture', async () => {
    const signed = await hold({ signature, gratuity: 500 });

    expect(await shop.refusal('POST', ...sign(signed))).to.equal(WRONG_STATE);
    expect(await shop.refusal('POST', ...capture(signed, { signature }))).to.equal(WRONG_STATE);
    expect(await shop.post(...capture(signed))).to.include({ signature_id: signed.signature_id, gratuity: 500 });
  });

  it('signs neither a failed or voided charge nor a refund', async () => {
    const { body } = await shop.rest('POST', '/charges', {
      amount: 1,
      method: cardNumbered('4000000000000002'),
      signature,
    });
    const failed = await shop.get(`/transactions/${body.messages[0].entity_id}`);
    const voided = await shop.post(`/transactions/${(await hold()).id}/void`);

    expect(failed).to.not.have.property('signature_id');
    for (const transaction of [failed, voided, await shop.post(...refund(await shop.charge(), 1))])
      expect(await shop.refusal('POST', ...sign(transaction))).to.equal(WRONG_STATE);
  });

  it('signs a completed charge, but adds no gratuity to it', async () => {
    const completed = await shop.post(...capture(await hold()));

    expect(await shop.refusal('POST', ...sign(completed, { gratuity: 1 }))).to.equal(WRONG_STATE);
    expect(await shop.post(...sign(completed, { gratuity: 0 })))
      .to.include({ status: 'COMPLETED', gratuity: 0 })
      .and.have.property('signature_id');
  });

  it('refunds up to the amount and the gratuity together', async () => {
    const charge = await shop.charge({ signature, gratuity: 200 });
    await shop.post(...refund(charge, 1100));

    expect(await shop.refusal('POST', ...refund(charge, 101))).to.equal('422 refund_exceeds_transaction');
    await shop.post(...refund(charge, 100));
    expect(await shop.get(`/transactions/${charge.id}`)).to.include({ amount: 1000, amount_refunded: 1200 });
  });

  it('gives the gratuity back too in a legacy refund', async () => {
    await shop.subscribe();
    const [charge] = (await shop.get('/transactions')).results;
    await shop.post(...sign(charge, { gratuity: 200 }));

    await shop.call('Refund', { charge_id: (await allOf(shop, 'Charge'))[0].id });

    expect(await shop.get(`/transactions/${charge.id}`)).to.include({ amount_refunded: 1200 });
  });

  it('raises transaction.updated, and leaves earlier events unsigned', async () => {
    const charge = await shop.charge();
    const signed = await shop.post(...sign(charge, { gratuity: 5 }));

    expect((await shop.events()).slice(1).map(({ type, data }) => [type, data])).to.deep.equal([
      ['transaction.authorized', charge],
      ['transaction.updated', signed],
    ]);
  });

  it('keeps a signature in a snapshot, and erases it in a purge', async () => {
    const path = `/signatures/${(await shop.charge({ signature })).signature_id}`;
    await shop.restore(await shop.snapshot());
    await shop.rest('POST', '/merchant/purge-test-data', { delete_payment_methods: true });
    expect(await shop.get(path)).to.include(signature);

    await shop.rest('POST', '/merchant/purge-test-data');

    expect(await shop.refusal('GET', path)).to.match(/^404 resource_not_found Signature\[/);
    expect(await shop.refusal('POST', ...sign({ id: UNKNOWN_ID }))).to.match(/^404/);
  });
});
