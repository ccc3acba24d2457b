import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED, cardNumbered, paymentsOf, visa } from '../support/shop.mjs';
import { chargeDays, newCard, newPlan, noticesOf, recur } from './helpers.mjs';
import { openSqliteShop } from './wire.mjs';

/** Plays one story in each dialect, and checks what it returns. */
function differs(point, story, expected) {
  for (const dialect of ['receivepay', 'opengateway']) {
    it(`${point}, in ${dialect}`, async () => {
      expect(await story(await openSqliteShop({ dialect }))).to.deep.equal(expected[dialect]);
    });
  }
}

describe('The legacy dialects', () => {
  differs(
    'cancel_date',
    async (shop) => {
      const recurring_id = await shop.subscribe();
      await shop.call('CancelRecurring', { recurring_id });
      return (await shop.recurring(recurring_id)).cancel_date;
    },
    { receivepay: '2030-01-15', opengateway: '2030-01-15T09:00:00+00:00' },
  );

  differs(
    'the times of a refund and a customer',
    async (shop) => {
      const { charge_id } = await recur(shop);
      await shop.call('Refund', { charge_id });
      const { charge } = await shop.call('GetCharge', { charge_id });
      return [...new Set([charge.refund_date, charge.customer.date_created])];
    },
    { receivepay: ['2030-01-15 09:00:00'], opengateway: ['2030-01-15T09:00:00+00:00'] },
  );

  differs(
    "the extra field of a listed subscription's customer",
    async (shop) => {
      await shop.subscribe();
      return Object.keys((await shop.call('GetRecurrings')).recurrings.recurring[0].customer).at(-1);
    },
    { receivepay: 'date_created', opengateway: 'phone' },
  );

  differs(
    'the JSON type of 104 and 105',
    async (shop) => {
      const recurring_id = await shop.subscribe();
      const update = async (credit_card) =>
        (await shop.call('UpdateCreditCard', { recurring_id, credit_card })).response_code;
      return [await update(cardNumbered(DECLINED)), await update(visa)];
    },
    { receivepay: [105, 104], opengateway: ['105', '104'] },
  );

  differs(
    'total_results of customers and charges',
    async (shop) => {
      await shop.subscribe({}, { amount: '5' });
      await shop.subscribe({}, { customer: { first_name: 'Bo', last_name: 'Other' } });
      const totalOf = async (...call) => (await shop.call(...call)).total_results;
      return [
        await totalOf('GetCustomers', { first_name: 'Bo' }),
        await totalOf('GetCharges', { amount: '5' }),
        await totalOf('GetCharges', { offset: 2 }),
      ];
    },
    { receivepay: ['1', '1', '2'], opengateway: ['2', '2', 0] },
  );

  differs(
    'occurrences after a shorter interval',
    async (shop) => {
      const recurring_id = await shop.subscribe({ occurrences: 3 });
      await shop.call('UpdateRecurring', { recurring_id, recur: { interval: 10 } });
      await shop.advance({ days: 90 });
      return (await chargeDays(shop, recurring_id)).length;
    },
    { receivepay: 3, opengateway: 7 },
  );

  differs(
    'number_occurrences after a new end, then a new interval',
    async (shop) => {
      const recurring_id = await shop.subscribe({ occurrences: 2 });
      async function countAfter(changes) {
        await shop.call('UpdateRecurring', { recurring_id, ...changes });
        return (await shop.recurring(recurring_id)).number_occurrences;
      }
      return [await countAfter({ end_date: '2030-04-20' }), await countAfter({ recur: { interval: 10 } })];
    },
    { receivepay: ['4', '8'], opengateway: ['2', '10'] },
  );

  differs(
    "start_date with a plan's trial",
    async (shop) => {
      const plan_id = await newPlan(shop, { free_trial: 10 });
      const { start_date, free_trial } = await recur(shop, { plan_id, start_date: '2030-02-01' });
      return [start_date, free_trial];
    },
    { receivepay: ['2030-02-01', 0], opengateway: ['2030-02-11', 10] },
  );

  differs(
    'a first-payment coupon after a trial',
    async (shop) => {
      await shop.addCoupon({ code: 'HALF', applies_to: 'first_payment', percent_off: 50 });
      const recurring_id = await shop.subscribe({ free_trial: 5, interval: 5 }, { coupon: 'HALF' });
      await shop.advance({ days: 10 });
      return paymentsOf(shop, recurring_id);
    },
    { receivepay: ['2030-01-20 5.00', '2030-01-25 10.00'], opengateway: ['2030-01-20 10.00', '2030-01-25 10.00'] },
  );

  differs(
    "a URL set by an update, against the plan's",
    async (shop) => {
      const { url, posts } = await startReceiver();
      const recurring_id = await shop.subscribe({ plan_id: await newPlan(shop, { notification_url: `${url}/plan` }) });
      await shop.advance({ days: 0 });
      await shop.call('UpdateRecurring', { recurring_id, notification_url: `${url}/own` });
      await shop.call('CancelRecurring', { recurring_id });
      await shop.advance({ days: 0 });
      return posts.at(-1).path;
    },
    { receivepay: '/own', opengateway: '/plan' },
  );

  differs(
    'an end_date after a new card',
    async (shop) => {
      const recurring_id = await newCard(shop, await shop.subscribe({ end_date: '2030-05-01' }));
      const { end_date, number_occurrences } = await shop.recurring(recurring_id);
      return [end_date.slice(0, 10), number_occurrences];
    },
    { receivepay: ['2030-05-01', '3'], opengateway: ['2032-01-15', '4'] },
  );

  for (const [end_date, receivepay, opengateway] of [
    ['2030-03-03', ['2030-02-03'], ['2030-01-31', '2030-02-03']],
    ['2030-03-30', ['2030-02-28'], []],
  ]) {
    differs(
      `the reminder a month before ${end_date}`,
      async (shop) => {
        await shop.subscribe({ end_date, notification_url: (await startReceiver()).url });
        await shop.advance({ to: end_date });
        return (await noticesOf(shop, /expiring_in_month/)).map((notice) => notice.slice(0, 10));
      },
      { receivepay, opengateway },
    );
  }

  differs(
    'the notifications of a one-off charge',
    async (shop) => {
      const terms = { notification_url: (await startReceiver()).url };
      const { customer_id, recurring_id } = await recur(shop, terms);
      await shop.subscribe(terms, { customer_id });
      await shop.subscribe(terms, { customer_id });
      await shop.call('CancelRecurring', { recurring_id });
      await shop.call('Charge', { amount: '1', credit_card: visa, customer_id });
      return (await shop.notifications()).filter(({ action }) => action === 'charge').map((each) => each.recurring_id);
    },
    { receivepay: [1001, 1002], opengateway: [] },
  );

  differs('error_text', async (shop) => (await recur(shop, { interval: 'monthly' })).error_text, {
    receivepay: 'Invalid interval.  recur.interval must be a whole number from 1 to 36500, not "monthly".',
    opengateway: 'Invalid interval.',
  });
});
