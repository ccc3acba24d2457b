import { expect } from 'chai';
import { RECURRING, UNKNOWN_ID, bank, card, cardNumbered, describeModern, monthly, pathOf } from './support.mjs';

const payer = {
  name: 'Ada Tester',
  address1: '1 Main St',
  city: 'Austin',
  state: 'TX',
  postal_code: '78730',
  country: 'US',
  email: 'ada@example.com',
  phone: '555-0100',
};

describeModern('Refunds and holds', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  it('refunds to no method but that of the charge', async () => {
    const other = cardNumbered('4000000000024242');
    const path = `/charges/${(await shop.charge()).id}/refund`;
    const [savedOther, token] = [await shop.post('/cards', other), await shop.post('/tokens', other)];
    const { method: maskedOther } = await shop.charge({ method: other });

    for (const method of [other, bank, savedOther.id, token.id, maskedOther, cardNumbered('4242424242424241')])
      expect(await shop.refusal('POST', path, { amount: 1, method })).to.equal('422 unavailable_for_merchant_policy');
    expect(await shop.refusal('POST', path, { amount: 1, method: UNKNOWN_ID })).to.match(/^404/);
    for (const method of [null, []])
      expect(await shop.post(path, { amount: 1, method })).to.include({ type: 'REFUND' });
  });

  it("takes the charge's own method, in any of its forms", async () => {
    for (const [details, list] of [
      [card, '/cards'],
      [bank, '/banks'],
    ]) {
      const charge = await shop.charge({ method: details });
      const [saved, token] = [await shop.post(list, details), await shop.post('/tokens', details)];
      for (const method of [null, details, charge.method, saved, saved.id, token.id])
        expect(await shop.post(`/charges/${charge.id}/refund`, { amount: 1, method })).to.deep.include({
          method: charge.method,
        });
    }
  });

  it('holds no bank payment', async () => {
    for (const method of [bank, (await shop.post('/tokens', bank)).id])
      expect(await shop.refusal('POST', '/charges', { amount: 1, method, auto_capture: false })).to.equal(
        '422 invalid_data auto_capture invalid',
      );
  });
});

describeModern('required_payment_fields', (openShop) => {
  let shop, ids, paths;
  beforeEach(async () => {
    shop = await openShop();
    ids = await shop.accountIds();
    paths = { card: `/accounts/${ids.card}`, bank: `/ach-accounts/${ids.bank}` };
  });

  const require = (required_payment_fields, type = 'card') => shop.patch(paths[type], { required_payment_fields });
  const contextsOf = async (...request) => (await shop.refused(...request)).messages.map(({ context }) => context);

  for (const [type, whole] of Object.entries({
    card: { ...card, ...payer, cvv: '123', card_type: 'VISA' },
    bank: { ...bank, ...payer },
  })) {
    it(`enforces each name that a ${type} account takes`, async () => {
      const names = [...Object.keys(payer), ...(type === 'card' ? ['cvv', 'card_type'] : [])];
      await require(names.join(), type);

      for (const name of names)
        expect(await shop.refusal('POST', '/charges', { amount: 1, method: { ...whole, [name]: null } })).to.equal(
          `422 invalid_data method.${name} not_blank`,
        );
      await shop.charge({ method: whole });
      await shop.charge({ method: (await shop.post('/tokens', whole)).id });
      await shop.charge({ method: type === 'card' ? bank : card });
    });
  }

  it('refuses another name, and names the account and the field', async () => {
    for (const [type, field_name, account_name] of [
      ['card', 'address2', 'Card account'],
      ['card', 'shoe size', 'Card account'],
      ['bank', 'cvv', 'Bank account'],
    ]) {
      const { status, messages } = await shop.refused('PUT', paths[type], {
        required_payment_fields: `name,${field_name}`,
      });
      expect(status).to.equal(422);
      expect(messages[0])
        .to.include({
          code: 'account_invalid_required_field',
          facility: 'gateway',
          account_id: ids[type],
          account_name,
          field_name,
        })
        .and.not.have.property('context');
    }
  });

  it('must name cvv while the policy needs a match', async () => {
    const missing = {
      code: 'account_missing_required_field',
      account_id: ids.card,
      account_name: 'Card account',
      field_name: 'cvv',
    };
    expect((await shop.refused('PUT', paths.card, { cvv_policy: 'REQUIRE_MATCH_STRICT' })).messages[0]).to.include(
      missing,
    );

    await shop.put(paths.card, { cvv_policy: 'REQUIRE_MATCH_LENIENT', required_payment_fields: 'cvv' });

    expect((await shop.refused('PUT', paths.card, { required_payment_fields: '' })).messages[0]).to.include(missing);
  });

  it('lists what is missing with the other field errors, before the check of the number', async () => {
    const charge = await shop.charge();
    await require('cvv,city');
    const bad = { ...card, exp_month: 13 };
    const missing = ['method.cvv', 'method.city'];

    expect(await contextsOf('POST', '/charges', { amount: 0, method: bad })).to.deep.equal([
      'amount',
      'method.exp_month',
      ...missing,
    ]);
    expect(
      await contextsOf('POST', '/charges', { amount: 1, method: (await shop.post('/tokens', bad)).id }),
    ).to.deep.equal(['method.exp_month', ...missing]);
    expect(
      await contextsOf('POST', RECURRING, { amount: 1, method: (await shop.post('/cards', card)).id }),
    ).to.deep.equal(['schedule', ...missing]);
    expect(await contextsOf('POST', `/charges/${charge.id}/schedule`, { schedule: monthly })).to.deep.equal([
      'amount',
      ...missing,
    ]);
    expect(await contextsOf('POST', '/charges', { amount: 1, method: cardNumbered('4242424242424241') })).to.deep.equal(
      missing,
    );
  });

  it('applies to an update that changes the method, and to no other', async () => {
    const { occurrences, ...recurringCharge } = await shop.schedule();
    const path = pathOf(recurringCharge);
    await require('name,city');

    await shop.put(path, { ...recurringCharge, amount: 5 });
    expect(await contextsOf('PATCH', path, { method: { type: 'card', exp_month: 13 } })).to.deep.equal([
      'method.exp_month',
      'method.city',
    ]);
    await shop.patch(path, { method: { type: 'card', city: 'Austin' } });
    await shop.patch(path, { method: { type: 'card', number: '5105105105105100' } });
    expect(await contextsOf('PATCH', path, { method: { type: 'card', name: null } })).to.deep.equal(['method.name']);
    expect(await contextsOf('PUT', path, { ...recurringCharge, method: card })).to.deep.equal(['method.city']);
  });
});
