import { expect } from 'chai';
import { bank, card, cardNumbered, describeModern } from './support.mjs';

const tooLong = 'x'.repeat(65);

const CARD_ERRORS = [
  [{ number: '' }, 'not_blank', 'Card number cannot be blank'],
  [{ number: undefined }, 'not_blank', 'Card number cannot be blank'],
  [{ number: '424242424242' }, 'invalid_length', 'Card number length is invalid'],
  [{ number: '4'.repeat(20) }, 'invalid_length', 'Card number length is invalid'],
  [{ number: '42424242424242xx' }, 'invalid_length', 'Card number length is invalid'],
  [{ exp_month: undefined }, 'not_blank', 'Expiration month cannot be blank'],
  [{ exp_month: '' }, 'not_blank', 'Expiration month cannot be blank'],
  [{ exp_month: 0 }, 'below_minimum_value', 'Expiration month is invalid'],
  [{ exp_month: 13 }, 'exceeds_maximum_value', 'Expiration month is invalid'],
  [{ exp_month: 'May' }, 'invalid', 'Expiration month is invalid'],
  [{ exp_year: null }, 'not_blank', 'Expiration year cannot be blank'],
  [{ exp_year: '' }, 'not_blank', 'Expiration year cannot be blank'],
  [{ exp_year: 203 }, 'invalid', 'Expiration year is invalid'],
  [{ exp_year: 20300 }, 'invalid', 'Expiration year is invalid'],
  [{ cvv: 12 }, 'invalid_length', 'Card code length is invalid'],
  [{ cvv: '12345' }, 'invalid_length', 'Card code length is invalid'],
  [{ cvv: 'abc' }, 'invalid', 'Card code is invalid'],
  [{ cvv: '12-3' }, 'invalid', 'Card code is invalid'],
  [{ name: tooLong }, 'invalid_length', 'Name length is invalid'],
  [{ address1: tooLong }, 'invalid_length', 'Street number length is invalid'],
  [{ address2: tooLong }, 'invalid_length', 'Address length is invalid'],
  [{ city: tooLong }, 'invalid_length', 'City length is invalid'],
  [{ phone: '1'.repeat(23) }, 'invalid_length', 'Phone length is invalid'],
  [{ state: 'ON', country: 'US' }, 'invalid', 'State or province is invalid'],
  [{ state: 'TX', country: 'CA' }, 'invalid', 'State or province is invalid'],
  [{ state: 'Texas', country: 'US' }, 'invalid', 'State or province is invalid'],
  [{ state: 12, country: 'US' }, 'invalid', 'State or province is invalid'],
  [{ postal_code: '12' }, 'invalid', 'Postal code is invalid'],
  [{ postal_code: '1234567890' }, 'invalid', 'Postal code is invalid'],
  [{ postal_code: '78730 - 1234' }, 'invalid', 'Postal code is invalid'],
  [{ postal_code: '787$0' }, 'invalid', 'Postal code is invalid'],
  [{ country: 'USA' }, 'invalid_length', 'Country length is invalid'],
  [{ country: 'ZZ' }, 'invalid', 'Country is invalid'],
];

const fieldError = (context, sub_code, message) => ({
  status: 422,
  messages: [{ level: 'error', code: 'invalid_data', facility: 'gateway', context, sub_code, message }],
});

describeModern('Field errors', (openShop) => {
  let shop;
  before(async () => {
    shop = await openShop();
  });
  const charging = (fields) => ['POST', '/charges', { amount: 1, method: card, ...fields }];

  for (const [fields, subCode, message] of CARD_ERRORS) {
    const [[name, value]] = Object.entries(fields);
    it(`says "${message}" for ${JSON.stringify(value)?.slice(0, 24)}`, async () => {
      const method = { ...card, ...fields };
      expect(await shop.refused(...charging({ method }))).to.deep.equal(fieldError(`method.${name}`, subCode, message));
      expect(await shop.refused('POST', '/cards', method)).to.deep.equal(fieldError(name, subCode, message));
    });
  }

  it('accepts values at the edge of each rule', async () => {
    const edges = [
      { name: '💳'.repeat(64), postal_code: '78730-1234', state: 'DC', country: 'US' },
      { postal_code: 'K1A 0B1', state: 'ON', country: 'CA' },
      { state: 'Bavaria', country: 'DE' },
      { exp_month: 1, exp_year: 2030 },
    ];
    for (const fields of edges) expect(await shop.post('/cards', { ...card, ...fields })).to.include(fields);
    expect(await shop.post('/cards', { ...card, state: ' ', country: 'US', cvv: '1234' })).to.not.have.property(
      'state',
    );
  });

  it('bounds an amount', async () => {
    for (const amount of [0, -1, '0']) {
      expect(await shop.refused(...charging({ amount }))).to.deep.equal(
        fieldError('amount', 'below_minimum_value', 'Amount is less than the minimum value'),
      );
    }
    expect(await shop.refusal(...charging({ amount: 10 ** 14 }))).to.equal(
      '422 invalid_data amount exceeds_maximum_value',
    );
    expect(await shop.refusal(...charging({ amount: undefined }))).to.equal('422 invalid_data amount not_null');
    for (const amount of [9.99, '9.99', 'ten', true, {}]) {
      expect(await shop.refusal(...charging({ amount }))).to.equal('422 invalid_data amount invalid');
    }
  });

  it("lists the method's mistakes along with the request's, and ahead of the Luhn and expiry checks", async () => {
    const method = cardNumbered('4242424242424241', { exp_year: 2001, cvv: 1, country: 'US', state: 'XX' });
    expect(await shop.refusal(...charging({ amount: 0, method }))).to.equal(
      '422 invalid_data amount below_minimum_value, invalid_data method.cvv invalid_length, invalid_data method.state invalid',
    );
  });

  it('gives no context for a number that fails Luhn, an expired card or a wrong brand', async () => {
    const refusals = [
      [{ number: '4242424242424241' }, 'card_number_invalid', 'Card number is invalid'],
      [{ exp_month: 12, exp_year: 2029 }, 'card_expired', 'Card is expired'],
      [{ card_type: 'MASTERCARD' }, 'card_number_incorrect', 'Card number does not match the card type'],
    ];
    for (const [fields, code, message] of refusals) {
      const expected = { status: 422, messages: [{ level: 'error', code, message, facility: 'gateway' }] };
      expect(await shop.refused(...charging({ method: { ...card, ...fields } }))).to.deep.equal(expected);
      expect(await shop.refused('POST', '/cards', { ...card, ...fields })).to.deep.equal(expected);
    }
  });

  it("checks a bank's fields", async () => {
    const method = { ...bank, routing_number: '12345678', account_number: '123', account_type: 'LOAN' };
    expect(await shop.refusal(...charging({ method }))).to.equal(
      '422 invalid_data method.routing_number invalid_length, invalid_data method.account_number invalid_length, invalid_data method.account_type invalid',
    );
  });

  it('needs a method, and its type', async () => {
    expect(await shop.refusal(...charging({ method: null }))).to.equal('422 no_payment_method');
    expect(await shop.refusal(...charging({ method: 7 }))).to.equal('422 invalid_data method invalid');
    expect(await shop.refusal(...charging({ method: { ...card, type: undefined } }))).to.equal(
      '422 invalid_data method.type not_null',
    );
  });
});
