import { expect } from 'chai';
import { cardNumbered } from '../support/shop.mjs';
import { cardUntil, newCustomer, recur } from './helpers.mjs';
import { openSqliteShop } from './wire.mjs';

describe('Legacy field types', () => {
  let shop;
  before(async () => {
    shop = await openSqliteShop();
  });

  /** `send` resolves to the value as it was understood, or to the error's code. */
  function reads(type, send, cases) {
    for (const [expected, ...spellings] of cases) {
      it(`${type}: ${JSON.stringify(spellings)} ${typeof expected === 'number' ? 'is error' : 'is'} ${expected}`, async () => {
        for (const spelling of spellings) expect(await send(spelling), spelling).to.equal(expected);
      });
    }
  }

  async function subscribed(pick, terms, fields) {
    const { error, recurring_id } = await recur(shop, terms, fields);
    return error ?? pick(await shop.recurring(recurring_id));
  }
  const stored = (name, terms, fields) => subscribed((recurring) => recurring[name], terms, fields);
  const ofCustomer = (name, customer) => subscribed((recurring) => recurring.customer[name], {}, { customer });

  reads('money', (amount) => stored('amount', {}, { amount }), [
    ['9.50', '9.5', '9,5', '9,50', '09.500', 9.5],
    ['1000.00', '1000', '1,000', '1,000.00', '1000.', '+1,000', '1e3', '1.0E+3', '.1e4', '10000e-1'],
    ['1.01', '1.005', 1.005, '1.0149'],
    ['0.00', '0', '0.0049', '1e-999', '0e999'],
    ['0.01', '.005', '5e-3'],
    ['99999999.99', '99,999,999.99', '99999999.994'],
    [
      5009,
      '99999999.995',
      '-0.01',
      '1e8',
      '1e999',
      'e3',
      '1e',
      '++1',
      '0x10',
      '1.000,50',
      '1,00,0',
      '9 99',
      '.',
      'NaN',
    ],
  ]);

  reads('date', (start_date) => stored('start_date', { start_date }), [
    ['2030-02-01', '2030-2-1', '2030/2/1', '20300201', '02/01/2030', '01.02.2030', '01-02-2030'],
    ['2030-02-01', '1 Feb 2030', '01-FEB-2030', 'February 1, 2030', 'Friday, February 1st, 2030'],
    ['2030-02-01', '2030-02-01 23:59:59', '2030-02-01T23:00:00.123-08:00', '2030-02-01T00:00Z', '2/1/2030 12:00 AM'],
    ['2030-09-05', 'Sept. 5, 2030'],
    ['2032-02-29', '29.02.2032'],
    [5007, 'soon', '2030-02-29', '25/09/2030', '2/1/30', '2030-02-01 25:00', 'Feb 2030', '9999-12-31'],
  ]);

  reads('interval', (interval) => stored('interval', { interval }), [
    ['30', '030', '30.0', '+30'],
    ['36500', 36500],
    [5011, '0', '-1', '1.5', '36501', '1e2'],
  ]);
  reads('free_trial', (free_trial) => stored('start_date', { free_trial }), [[7002, '-1', '1.5', 'week']]);
  reads('occurrences', (occurrences) => stored('end_date', { occurrences }), [[7003, '-1', '1.5', '9'.repeat(20)]]);

  reads('card number', (number) => stored('card_last_four', {}, { credit_card: cardNumbered(number) }), [
    ['0123', '4567890120123', '4567 8901-2345 6780 123'],
    [5008, '456789012345', '4'.repeat(20), '4242x42424242424'],
  ]);
  reads('expiry', (date) => stored('end_date', {}, { credit_card: cardUntil(...date.split('/')) }), [
    ['2030-03-16', '2/30', '02/2030'],
    [5008, '0/30', '13/30', '2/3', '2/030', '2/20300'],
  ]);

  reads('country', (country) => ofCustomer('country', { country }), [
    ['DE', 'de', 'DEU', 'GERMANY'],
    ['CI', "Côte d'Ivoire", "Cote d'Ivoire"],
    ['IR', 'Iran', 'Iran, Islamic Republic of'],
    ['LA', 'Laos', "Lao People's Democratic Republic"],
    ['VN', 'Vietnam', 'VIET NAM'],
    [1007, 'ZZ', '276', 'constructor'],
  ]);
  reads('Canadian state', (state) => ofCustomer('state', { country: 'CA', state }), [
    ['QC', 'qc', 'Quebec', 'QUÉBEC'],
    ['TX', 'Texas'],
    [1012, 'Que'],
  ]);
  reads('French state', (state) => ofCustomer('state', { country: 'FR', state }), [['Texas', 'Texas']]);
  reads('email', (email) => ofCustomer('email', { email }), [[1008, 'ada@localhost', 'example.com']]);
  reads('URL', (notification_url) => stored('id', { notification_url }), [
    [1000, 'ftp://127.0.0.1/', 'localhost/hook', 'http://'],
  ]);

  it('clears text with an empty value in an update, but never a state', async () => {
    const customer_id = await newCustomer(shop, { city: 'Bonn', state: 'NRW', country: 'DE', phone: '555' });

    await shop.call('UpdateCustomer', { customer_id, first_name: '', city: '', state: '', country: '' });

    const { customer } = await shop.call('GetCustomer', { customer_id });
    expect(customer).to.include({ first_name: '', city: '', state: 'NRW', country: null, phone: '555' });
  });
});
