import { expect } from 'chai';
import { ERROR_TEXTS } from '../../dist/src/subscriptions/errors.js';
import { clientDetails, openClient } from '../support/resellers.mjs';
import { describeOnEachDatabase, visa } from '../support/shop.mjs';
import { newEmail, newGateway } from './helpers.mjs';
import { post, toXml, treeOf } from './wire.mjs';

const [PAID, FREE, UNKNOWN] = [1000, 1001, 9999];
const [DISABLED_GATEWAY, PAYPAL_GATEWAY, QUANTUM_GATEWAY] = [1001, 1002, 1003];
const [QUANTUM_SUBSCRIPTION, QUANTUM_CHARGE] = [1002, 1002];

const recur = (terms, fields) => [
  'Recur',
  { amount: '10', credit_card: visa, coupon: 'HALF', ...fields, recur: { interval: 30, ...terms } },
];
const update = (fields) => ['UpdateRecurring', { recurring_id: PAID, amount: '12', ...fields }];

/** The code, a part of the cause, and the call. Many are refused only after the work has begun. */
const CASES = [
  [1000, 'notification_url', ...update({ notification_url: 'nowhere' })],
  [1000, 'company', 'UpdateCustomer', { customer_id: 1000, city: 'Bonn', company: { br: '' } }],
  [1001, 'secret_key', 'GetPlans', { authentication: { api_id: 'nobody', secret_key: 'wrong' } }],
  [1002, '"NewCoupon"', 'NewCoupon', {}],
  [1004, 'credit_card', ...recur({}, { credit_card: '', customer: { first_name: 'Bo' } })],
  [1005, 'gateway_type', 'NewGateway', {}],
  [1006, '"yaml"', ...recur({}, { format: 'yaml' })],
  [1007, 'customer.country', ...recur({}, { customer: { country: 'Atlantis' } })],
  [1008, 'to_address', 'UpdateEmail', { email_id: 1000, to_address: 'a@example.com, b@example.com' }],
  [1009, 'plan_id 9999', 'GetPlan', { plan_id: UNKNOWN }],
  [1011, 'timezone', 'UpdateAccount', { timezone: '-24' }],
  [1012, '"Bavaria"', 'UpdateCustomer', { customer_id: 1000, country: 'US', state: 'Bavaria' }],
  [2000, 'end user', 'NewClient', ({ authentication }) => clientDetails({ authentication })],
  [2002, 'another client', 'NewClient', ({ username }) => clientDetails({ username })],
  [2003, 'password', 'NewClient', clientDetails({ password: '12345' })],
  [2004, 'client_id', 'SuspendClient', { client_id: 'junk' }],
  [2006, 'administrator', 'NewClient', clientDetails({ client_type: 1 })],
  [2007, 'client_type', 'UpdateAccount', { client_type: 3 }],
  [3000, 'gateway_id 9999', 'DeleteGateway', { gateway_id: UNKNOWN }],
  [3001, 'gateway_id', 'GetGateway', {}],
  [3002, 'client_id', 'GetClient', {}],
  [4000, 'customer_id 9999', ...update({ customer_id: UNKNOWN })],
  [4001, 'charge_id 9999', 'Refund', { charge_id: UNKNOWN }],
  [5000, 'renew 9999', ...recur({}, { renew: UNKNOWN })],
  [5002, '2030-01-15', ...recur({ end_date: '2030-01-15' }, { renew: PAID })],
  [5003, '2030-01-25', ...recur({ free_trial: 10, end_date: '2030-01-20' })],
  [5004, 'credit_card.name', ...recur({}, { credit_card: { ...visa, name: '' } })],
  [5007, 'month first', ...recur({ start_date: '25/09/2030' })],
  [5007, 'next_charge_date', ...update({ next_charge_date: '2030-02-30' })],
  [5007, 'from 1900 on', ...update({ end_date: '1000-01-01' })],
  [5008, 'credit_card.exp_month', 'UpdateCreditCard', { recurring_id: PAID, credit_card: { ...visa, exp_month: 13 } }],
  [5009, '"lots"', ...update({ amount: 'lots' })],
  [5011, 'recur.interval', ...recur({ interval: '' })],
  [5011, 'recur.interval', ...update({ recur: { interval: 0 } })],
  [5016, 'quantum', ...update({ recurring_id: QUANTUM_SUBSCRIPTION })],
  [5017, 'gateway_id 1001', 'Charge', { amount: '1', credit_card: visa, gateway_id: DISABLED_GATEWAY }],
  [5018, 'customer_id', 'Charge', { amount: '1', credit_card: visa, gateway_id: QUANTUM_GATEWAY }],
  [5019, 'customer_ip_address', ...recur({}, { gateway_id: QUANTUM_GATEWAY })],
  [5020, 'quantum', 'Refund', { charge_id: QUANTUM_CHARGE }],
  [5022, 'recurring_id 1001', 'UpdateCreditCard', { recurring_id: FREE, credit_card: visa }],
  [5024, 'checkout', ...recur({ amount: '0' }, { gateway_id: PAYPAL_GATEWAY })],
  [5025, 'trial', ...recur({ amount: '0', free_trial: 1 })],
  [6000, 'charge_id', 'GetCharge', {}],
  [6001, 'customer_id', 'DeleteCustomer', {}],
  [6002, 'recurring_id', 'CancelRecurring', {}],
  [6003, 'no field', 'UpdateEmail', { email_id: 1000 }],
  [6006, 'ChangeRecurringPlan', ...update({ plan_id: 1000 })],
  [7000, 'plan_type', 'NewPlan', { name: 'Gold', amount: '1', interval: 1, plan_type: 'odd' }],
  [7001, 'plan_id 9999', 'UpdateEmail', { email_id: 1000, plan: UNKNOWN }],
  [7002, 'recur.free_trial', ...recur({ free_trial: -1 })],
  [7003, 'recur.occurrences', ...recur({ occurrences: -1 })],
  [8000, 'trigger', 'GetEmailVariables', { trigger: 'birthday' }],
  [8001, 'email_id 9999', 'DeleteEmail', { email_id: UNKNOWN }],
  [8002, 'CDATA', 'UpdateEmail', { email_id: 1000, email_body: { p: 'Hello' } }],
  [8002, 'CDATA', 'UpdateEmail', { email_id: 1000, email_subject: 'Hi', email_body: { br: '' } }],
];

describeOnEachDatabase('Legacy errors', (site) => {
  let shop, client, snapshot;

  before(async () => {
    shop = await site.openShop({ dialect: 'opengateway', client_type: 'service_provider' });
    client = await openClient(site.emulator, shop);
    await shop.subscribe();
    await shop.subscribe({}, { amount: '0' });
    await newGateway(shop, 'authnet', { enabled: 0 });
    await newGateway(shop, 'paypal_standard');
    await shop.subscribe({}, { gateway_id: await newGateway(shop, 'quantum'), customer_ip_address: '192.0.2.1' });
    await shop.addCoupon({ code: 'HALF', applies_to: 'all_payments', percent_off: 50 });
    await newEmail(shop, { to_address: 'client' });
    snapshot = await shop.snapshot();
  });

  for (const [code, cause, type, fields] of CASES) {
    it(`${code} from ${type} names ${cause}, and changes nothing`, async () => {
      const request = typeof fields === 'function' ? fields(client) : fields;
      const { reply, reason } = await post(shop, toXml(treeOf(shop, type, request)));

      expect(reply).to.deep.equal({ error: `${code}`, error_text: ERROR_TEXTS[code] });
      expect(reason).to.include(cause);
      expect(await shop.snapshot()).to.deep.equal(snapshot);
    });
  }

  it('has a case for every code', () => {
    expect(ERROR_TEXTS).to.have.all.keys([...new Set(CASES.map(([code]) => code))]);
  });
});
