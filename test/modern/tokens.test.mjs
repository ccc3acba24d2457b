import { expect } from 'chai';
import { basicAuth, request } from '../support/shop.mjs';
import { bank, card, cardNumbered, describeModern } from './support.mjs';

describeModern('Tokens', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const postForm = (fields, headers = basicAuth(shop.secret_key)) =>
    request(`${shop.urls.modern}/tokens`, { method: 'POST', body: new URLSearchParams(fields), headers });
  const refusalAtUse = ({ id }) => shop.refusal('POST', '/charges', { amount: 1, method: id });

  it('shows its details masked, and pays once', async () => {
    const token = await shop.post('/tokens', { ...card, cvv: 123, form_data: { order: [7] } });
    expect(token).to.deep.include({ number: '************4242', cvv: '***', exp_month: 12, form_data: { order: [7] } });
    expect(await shop.get(`/tokens/${token.id}`)).to.deep.equal(token);

    expect(await shop.charge({ method: token.id })).to.include({ cvv_result: 'MATCHED' });

    expect(await refusalAtUse(token)).to.match(/^404 resource_not_found/);
    expect(await shop.refusal('GET', `/tokens/${token.id}`)).to.match(/^404/);
  });

  it('is spent by a decline, and not by a refused request', async () => {
    const { id: method } = await shop.post('/tokens', cardNumbered('4000000000000002'));
    const account_id = (await shop.accountIds()).bank;
    expect(await shop.refusal('POST', '/charges', { amount: 1, method, account_id })).to.equal(
      '422 incorrect_payment_type',
    );
    expect((await shop.rest('POST', '/charges', { amount: 1, method })).status).to.equal(422);
    expect(await refusalAtUse({ id: method })).to.match(/^404/);
  });

  it('lives five minutes', async () => {
    const [first, second] = [await shop.post('/tokens', card), await shop.post('/tokens', card)];
    await shop.advance({ to: '2030-01-15T09:04:59.999Z' });
    await shop.charge({ method: first.id });
    await shop.advance({ to: '2030-01-15T09:05:00Z' });
    expect(await refusalAtUse(second)).to.match(/^404/);
  });

  it('becomes a saved method of its own type, with its labels', async () => {
    const { id: token_id } = await shop.post('/tokens', { ...bank, reference: 'customer-7', description: 'Main' });
    expect(await shop.refusal('POST', '/cards', { token_id })).to.equal('422 incorrect_payment_type');
    expect(await shop.post('/banks', { token_id })).to.include({
      account_number: '******0005',
      reference: 'customer-7',
      description: 'Main',
    });
    expect(await shop.refusal('POST', '/banks', { token_id })).to.equal(`404 resource_not_found Token[${token_id}]`);
  });

  it('tidies what it can', async () => {
    const [long, cut] = ['x'.repeat(70), 'x'.repeat(64)];
    const lines = (text) => ({ name: text, address1: text, address2: text, city: text });
    const token = await shop.post('/tokens', {
      ...card,
      ...lines(long),
      cvv: '123456',
      postal_code: '78730-$1234 56',
      country: 'ZZ',
    });

    const { method } = await shop.charge({ method: token.id });

    expect(method)
      .to.include({ ...lines(cut), postal_code: '78730-1234' })
      .and.not.have.property('country');
    expect(await shop.post('/tokens', cardNumbered('4'.repeat(25)))).to.include({ number: '***************4444' });
  });

  it('is made whatever its details, and fails when it is used', async () => {
    const errors = [
      [{ number: '' }, 'invalid_data method.number not_blank'],
      [{ number: '4242' }, 'invalid_data method.number invalid_length'],
      [{ exp_month: 'May' }, 'invalid_data method.exp_month not_blank'],
      [{ exp_year: 'soon' }, 'invalid_data method.exp_year not_blank'],
      [{ exp_month: 13 }, 'invalid_data method.exp_month exceeds_maximum_value'],
      [{ cvv: 'abc' }, 'invalid_data method.cvv invalid'],
      [{ state: 'XX', country: 'US' }, 'invalid_data method.state invalid'],
      [{ type: 'coin' }, 'invalid_data method.type invalid'],
      [{ number: '4242424242424241' }, 'card_number_invalid'],
      [{ exp_year: 2001 }, 'card_expired'],
    ];
    for (const [fields, error] of errors) {
      expect(await refusalAtUse(await shop.post('/tokens', { ...card, ...fields }))).to.equal(`422 ${error}`);
      expect(await refusalAtUse((await postForm({ ...card, ...fields })).body)).to.equal(`422 ${error}`);
    }
    expect(await shop.post('/tokens', { ...card, exp_month: 13, state: 'XX', country: 'US' })).to.include({
      exp_month: 13,
      state: 'XX',
    });
  });

  it("echoes a form's unknown parameters, with repeats as arrays", async () => {
    const { body } = await postForm([
      ...Object.entries(card),
      ['order', '7'],
      ['tag', 'a'],
      ['tag', 'b'],
      ['size[]', 'S'],
      ['size[]', 'M'],
    ]);
    expect(body.form_data).to.deep.equal({ order: '7', tag: ['a', 'b'], size: ['S', 'M'] });
    expect((await postForm(card)).body).to.not.have.property('form_data');
  });

  it("ignores the zero expiry on .NET's bank tokens", async () => {
    const { body } = await postForm({ ...bank, exp_month: 0, exp_year: 0 });
    expect(body).to.not.have.any.keys('exp_month', 'exp_year', 'form_data');
    expect((await shop.charge({ method: body.id })).method).to.include({ type: 'bank' });
  });

  it('takes the public key, in the header or in the form', async () => {
    expect((await postForm(card, basicAuth(shop.public_key))).status).to.equal(200);
    expect((await postForm({ ...card, public_key: shop.public_key }, {})).body).to.not.have.any.keys(
      'messages',
      'form_data',
    );
    expect((await postForm({ ...card, public_key: 'm_wrong' }, {})).status).to.equal(401);
  });

  it('sends a browser on to redirect_url', async () => {
    const { status, headers } = await postForm({ ...card, redirect_url: 'http://127.0.0.1/paid?order=7' });
    const [, id] = /^http:\/\/127\.0\.0\.1\/paid\?order=7&token_id=(.+)$/.exec(headers.get('location'));
    expect(status).to.equal(303);
    expect(await shop.get(`/tokens/${id}`)).to.include({ type: 'card' });
    expect((await postForm({ ...card, redirect_url: 'paid.html' })).body.messages[0].context).to.equal('redirect_url');
  });
});
