import { expect } from 'chai';
import { visa } from '../support/shop.mjs';
import { newCustomer, newEmail, newPlan } from './helpers.mjs';
import { openSqliteShop } from './wire.mjs';

const customer = {
  internal_id: 'u-17',
  first_name: 'Joe',
  last_name: 'Sample',
  company: 'Sample & Sons',
  address_1: '12 Test St.',
  address_2: 'Unit 2',
  city: 'Toronto',
  state: 'ON',
  postal_code: 'A1B2C3',
  country: 'CA',
  email: 'joe@example.com',
  phone: '555-0100',
};
const OF_CUSTOMER = Object.fromEntries(
  Object.entries({ id: '1000', ...customer }).map(([name, value]) => [`customer_${name}`, value]),
);
const OF_CHARGE = { amount: '10.00', date: '2030-01-15 09:00', charge_id: '1000', card_last_four: '4242' };
const OF_SUBSCRIPTION = {
  amount: '20.00',
  date: '2030-01-15 09:00',
  recurring_id: '1000',
  start_date: '2030-01-15',
  end_date: '2030-02-14',
  expiry_date: '2030-02-14',
  next_charge_date: '2030-02-14',
  card_last_four: '4242',
  plan_id: '1000',
  plan_name: 'Gold',
};

describe('Email variables', () => {
  for (const [trigger, expected] of [
    ['new_customer', OF_CUSTOMER],
    ['charge', { ...OF_CUSTOMER, ...OF_CHARGE, amount: '3.00', charge_id: '1001' }],
    ['recurring_cancel', { ...OF_CUSTOMER, ...OF_SUBSCRIPTION }],
    ['recurring_charge', { ...OF_CUSTOMER, ...OF_SUBSCRIPTION, ...OF_CHARGE }],
  ]) {
    it(`fills in all that GetEmailVariables names for ${trigger}`, async () => {
      const shop = await openSqliteShop();
      const names = (await shop.call('GetEmailVariables', { trigger })).variables.variable;
      await newEmail(shop, { trigger, email_body: `{${names.map((name) => `"${name}": "[[${name}]]"`)}}` });

      const recurring_id = await shop.subscribe({ plan_id: await newPlan(shop), occurrences: 1 }, { customer });
      await shop.call('Charge', { amount: '3', credit_card: visa, customer_id: 1000 });
      await shop.call('CancelRecurring', { recurring_id });

      expect(JSON.parse((await shop.emails())[0].body)).to.deep.equal(expected);
    });
  }

  for (const [format, expected] of [
    ['D, d M Y', 'Tue, 02 Jul 2030'],
    ['l, F jS y', 'Tuesday, July 2nd 30'],
    ['n/j g:i A T', '7/2 3:04 PM EDT'],
    ['\\a\\t H:i:s P', 'at 15:04:05 -04:00'],
    ['c', '2030-07-02T15:04:05-04:00'],
    ['N w z t L W', '2 2 182 31 0 27'],
    ['%A, %B %e, %Y', 'Tuesday, July  2, 2030'],
    ['day %j at %I:%M %p, 100%%', 'day 183 at 03:04 PM, 100%'],
    ['%F %T %z', '2030-07-02 15:04:05 -0400'],
  ]) {
    it(`formats a date as ${format}, in the account's zone`, async () => {
      const shop = await openSqliteShop({ time_zone: 'America/New_York', now: '2030-07-02T19:04:05Z' });
      await newEmail(shop, { trigger: 'charge', to_address: 'client', email_body: `[[Date|"${format}"]]` });

      await shop.call('Charge', { amount: '1', credit_card: visa });

      expect((await shop.emails())[0].body).to.equal(expected);
    });
  }

  async function welcome(template, company) {
    const shop = await openSqliteShop();
    await newEmail(shop, template);
    await newCustomer(shop, { ...customer, company });
    return (await shop.emails())[0];
  }

  it('escapes values in an HTML body only', async () => {
    const company = `<b>"A" & B's</b>`;
    const template = { email_subject: '[[CUSTOMER_COMPANY]]', email_body: '<p>[[CUSTOMER_COMPANY]]</p>' };

    expect(await welcome(template, company)).to.include({ subject: company, body: `<p>${company}</p>` });
    expect(await welcome({ ...template, is_html: 1 }, company)).to.include({
      subject: company,
      body: '<p>&lt;b&gt;&quot;A&quot; &amp; B&#39;s&lt;/b&gt;</p>',
    });
  });

  it("does not read a customer's text as a placeholder", async () => {
    const company = '[[CUSTOMER_EMAIL]] $& $1';

    expect((await welcome({ email_body: '[[CUSTOMER_COMPANY]]' }, company)).body).to.equal(company);
  });

  it('leaves a variable that the trigger lacks, like an unknown one', async () => {
    const { body } = await welcome({ email_body: '([[END_DATE|"Y"]]) [[COLOUR]] [[constructor]]' });

    expect(body).to.equal('([[END_DATE|"Y"]]) [[COLOUR]] [[constructor]]');
  });
});
