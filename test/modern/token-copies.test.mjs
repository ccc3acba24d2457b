import { expect } from 'chai';
import { basicAuth, request } from '../support/shop.mjs';
import { UNKNOWN_ID, bank, card, describeModern, pathOf } from './support.mjs';

const without = (object, ...names) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));
const detailsOf = (resource) => without(resource, 'id', 'created', 'modified');

describeModern('A token_id', (openShop) => {
  let shop, saved;
  beforeEach(async () => {
    shop = await openShop();
    saved = await shop.post('/cards', { ...card, cvv: '123', city: 'Austin', reference: 'ada', description: 'Main' });
  });

  const copy = (fields) => shop.post('/tokens', { token_id: saved.id, ...fields });

  it('copies a saved card with the fields that are sent, and shows no CVV', async () => {
    const changes = { exp_year: 2098, name: 'Ada Renamed', description: 'Spare' };

    const token = await copy({ ...changes, city: null, cvv: '999' });
    const edited = await shop.post('/cards', { token_id: token.id });

    expect(detailsOf(token)).to.deep.equal({ ...detailsOf(saved), ...changes });
    expect(detailsOf(edited)).to.deep.equal(detailsOf(token));
    expect((await shop.get('/cards')).results).to.deep.equal([edited, saved]);
  });

  it('copies a saved bank, from a form too', async () => {
    const savedBank = await shop.post('/banks', bank);

    const { body: token } = await request(`${shop.urls.modern}/tokens`, {
      method: 'POST',
      headers: basicAuth(shop.secret_key),
      body: new URLSearchParams({ token_id: savedBank.id, account_type: 'SAVINGS', exp_month: 0 }),
    });

    expect(detailsOf(token)).to.deep.equal({ ...detailsOf(savedBank), account_type: 'SAVINGS' });
    expect((await shop.charge({ method: token.id })).method).to.include({ fingerprint: savedBank.fingerprint });
  });

  it('takes the saved card back as it was read, a new number, or a field to clear', async () => {
    expect(detailsOf(await copy(saved))).to.deep.equal(detailsOf(saved));
    expect(detailsOf(await copy({ city: '', reference: '' }))).to.deep.equal(
      without(detailsOf(saved), 'city', 'reference'),
    );

    const renumbered = await copy({ number: '5105105105105100' });
    expect(renumbered).to.include({ number: '************5100', card_type: 'MASTERCARD', city: 'Austin' });
    expect(renumbered.fingerprint).to.not.equal(saved.fingerprint);
  });

  it('keeps what a test number does', async () => {
    saved = await shop.post('/cards', { ...card, number: '4000000000000044' });
    const { body } = await shop.rest('POST', '/charges', { amount: 1, method: (await copy()).id });
    expect(body.messages[0].code).to.equal('card_declined_insufficient_funds');
  });

  it('reports bad details when the copy is used', async () => {
    const token = await copy({ exp_month: 13 });

    expect(token).to.include({ exp_month: 13, number: saved.number });
    expect(await shop.refusal('POST', '/cards', { token_id: token.id })).to.equal(
      '422 invalid_data exp_month exceeds_maximum_value',
    );
    expect(await shop.refusal('POST', '/charges', { amount: 1, method: token.id })).to.match(
      /^422 invalid_data method.exp_month/,
    );
    expect(await shop.refusal('POST', '/cards', { token_id: (await copy({ exp_year: 2029 })).id })).to.equal(
      '422 card_expired',
    );
    expect(
      await shop.refusal('POST', '/cards', { token_id: (await copy({ number: '4242424242424241' })).id }),
    ).to.equal('422 card_number_invalid');
  });

  it('renews a saved card that has expired', async () => {
    saved = await shop.post('/cards', { ...card, exp_month: 1, exp_year: 2030 });
    await shop.advance({ to: '2030-02-01' });
    expect(await shop.charge({ method: (await copy({ exp_year: 2033 })).id })).to.include({ status: 'AUTHORIZED' });
  });

  it('needs the secret key, and a saved method', async () => {
    const { public_key } = await shop.get('/merchant');
    const tokens = `${shop.urls.modern}/tokens`;
    for (const options of [
      { headers: basicAuth(public_key), json: { token_id: saved.id } },
      { body: new URLSearchParams({ public_key, token_id: saved.id }) },
    ])
      expect(await request(tokens, { method: 'POST', ...options })).to.include({ status: 401 });

    for (const token_id of [UNKNOWN_ID, (await copy()).id])
      expect(await shop.refusal('POST', '/tokens', { token_id })).to.equal(
        `404 resource_not_found PaymentMethod[${token_id}]`,
      );
  });

  it('names a method in a charge or an update, if the type fits', async () => {
    const method = { type: 'card', token_id: (await shop.post('/tokens', card)).id };

    expect(await shop.refusal('POST', '/charges', { amount: 1, method: { ...method, type: 'bank' } })).to.equal(
      '422 incorrect_payment_type',
    );
    await shop.charge({ method });
    expect(await shop.refusal('POST', '/charges', { amount: 1, method })).to.match(/^404/);
    await shop.charge({ method: { ...card, token_id: null } });
    const updated = await shop.patch(pathOf(await shop.schedule()), { method: { type: 'card', token_id: saved.id } });
    expect(updated.method).to.include({ city: 'Austin' });
  });
});

describeModern("A token's form_data", (openShop) => {
  it('may be any JSON value', async () => {
    const shop = await openShop();
    for (const form_data of ['text', '', '12', 0, 1.5, true, false, [], [1, null, ['a']], { a: { b: null } }]) {
      const { id } = await shop.post('/tokens', { ...card, form_data });
      await shop.restore(await shop.snapshot());
      expect((await shop.get(`/tokens/${id}`)).form_data).to.deep.equal(form_data);
    }
    expect(await shop.post('/tokens', { ...card, form_data: null })).to.not.have.property('form_data');
  });
});
