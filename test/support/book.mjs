import { DECLINED, DECLINED_LATER, cardNumbered, visa } from './shop.mjs';

/** Gives an account a little of everything that a merchant's history holds. It takes 40 days. */
export async function fillBook(shop, { hook = 'http://127.0.0.1:9/hook' } = {}) {
  const newPlan = async (fields) => (await shop.call('NewPlan', { interval: 30, ...fields })).plan_id;
  const gold = await newPlan({ name: 'Gold & <Co>', amount: '19.99', notification_url: hook });
  const weekly = await newPlan({ name: 'Weekly', amount: '6.00', interval: 7 });
  const retired = await newPlan({ name: 'Retired', amount: '12.00', occurrences: 6 });
  const { gateway_id: cheques } = await shop.call('NewGateway', {
    gateway_type: 'offline',
    alias: 'Cheques',
    enabled: 1,
  });
  await shop.addCoupon({ code: 'TENOFF', applies_to: 'all_payments', percent_off: 10 });
  const customer = {
    first_name: 'Zoë',
    last_name: "O'Neil <Jr>",
    country: 'CA',
    state: 'ON',
    email: 'zoe@example.com',
  };

  const ids = {
    openEnded: await shop.subscribe({}, { customer }),
    onPlan: await shop.subscribe({ plan_id: gold }, { amount: '19.99', coupon: 'TENOFF' }),
    counted: await shop.subscribe({ occurrences: 5 }),
    dated: await shop.subscribe({ interval: 10, end_date: '2030-06-04' }),
    inTrial: await shop.subscribe({ free_trial: 60, interval: 90 }),
    yearly: await shop.subscribe({ interval: 365 }),
    freeFirst: await shop.subscribe({ amount: '4.00', occurrences: 4 }, { amount: '0' }),
    free: await shop.subscribe({}, { amount: '0' }),
    offline: await shop.subscribe({}, { gateway_id: cheques, credit_card: undefined, customer }),
    paidUp: await shop.subscribe({ interval: 100, occurrences: 1 }),
    cardExpires: await shop.subscribe({}, { credit_card: { ...visa, exp_month: '6', exp_year: '30' } }),
    onRetiredPlan: await shop.subscribe({ plan_id: retired }),
    changedPlan: await shop.subscribe({ occurrences: 4 }),
    openEndedChangedPlan: await shop.subscribe(),
    moved: await shop.subscribe(),
    newCard: await shop.subscribe(),
    cancelled: await shop.subscribe(),
    expired: await shop.subscribe({ interval: 10, occurrences: 2 }),
    failed: await shop.subscribe({}, { credit_card: cardNumbered(DECLINED_LATER) }),
  };
  await shop.call('Recur', { amount: '5', credit_card: cardNumbered(DECLINED), recur: { interval: 30 } });
  const { charge_id } = await shop.call('Charge', { amount: '45.67', credit_card: visa });
  await shop.advance({ days: 40 });

  await shop.call('Refund', { charge_id });
  await shop.call('DeletePlan', { plan_id: retired });
  await shop.call('ChangeRecurringPlan', { recurring_id: ids.changedPlan, plan_id: weekly });
  await shop.call('ChangeRecurringPlan', { recurring_id: ids.openEndedChangedPlan, plan_id: weekly });
  await shop.call('UpdateRecurring', {
    recurring_id: ids.moved,
    next_charge_date: '2030-03-01',
    recur: { interval: 45 },
  });
  await shop.call('UpdateCreditCard', { recurring_id: ids.newCard, credit_card: cardNumbered('5105105105100002') });
  await shop.call('CancelRecurring', { recurring_id: ids.cancelled });
  return ids;
}
