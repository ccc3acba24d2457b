import { actingOn, standalone } from './example.js';

const CUSTOMER = { first_name: 'Ada', last_name: 'Tester', email: 'ada@example.com' };

/** It expires by the account's clock, which may be far from the real one. */
const card = (today, card_num = '4242424242424242') => ({
  card_num,
  name: 'Ada Tester',
  exp_month: 12,
  exp_year: Number(today.slice(0, 4)) + 5,
  cvv: '123',
});

const onSubscription = actingOn('subscription', 'recurring_id');
export const subscriptionExamples = {
  Recur: standalone('Starts a subscription. Fill in notification_url to be told of its payments.', ({ today }) => ({
    amount: '9.99',
    credit_card: card(today),
    customer: CUSTOMER,
    recur: { interval: 30, notification_url: '' },
  })),
  GetRecurring: onSubscription('Reads one subscription.'),
  GetRecurrings: standalone('Lists subscriptions.', { active: 1, limit: 10 }),
  UpdateRecurring: onSubscription('Changes the amount, interval or dates.', { amount: '12.50' }),
  ChangeRecurringPlan: onSubscription(
    'Moves a subscription to another plan.',
    ({ plan }) => ({ plan_id: plan ?? '' }),
    ['plan'],
  ),
  UpdateCreditCard: onSubscription('Replaces the card, which gives the subscription a new ID.', ({ today }) => ({
    credit_card: card(today, '5555555555554444'),
  })),
  RecordSubscriptionPayment: onSubscription('Books a payment that was made elsewhere.', { amount: '9.99' }),
  CancelRecurring: onSubscription('Ends a subscription now.'),
};

const onCharge = actingOn('charge', 'charge_id');
export const chargeExamples = {
  Charge: standalone('Charges a card once. The number 4000000000000002 is declined.', ({ today }) => ({
    amount: '25.00',
    credit_card: card(today),
    customer: CUSTOMER,
  })),
  GetCharge: onCharge('Reads one charge.'),
  GetCharges: standalone('Lists charges.', { limit: 10 }),
  GetLatestCharge: actingOn('payer', 'customer_id')("Reads a customer's latest successful charge."),
  Refund: onCharge('Gives back the whole of a charge.'),
  CouponValidate: standalone('Says whether a coupon is valid, and the price with it.', ({ coupon }) => ({
    coupon: coupon ?? 'TEST123',
    amount: '9.99',
  })),
};

const onPlan = actingOn('plan', 'plan_id');
export const planExamples = {
  NewPlan: standalone('Makes a plan.', { name: 'Pro', plan_type: 'paid', amount: '19.00', interval: 30 }),
  GetPlan: onPlan('Reads one plan.'),
  GetPlans: standalone('Lists plans.', { limit: 10 }),
  UpdatePlan: onPlan('Changes a plan.', { amount: '24.00' }),
  DeletePlan: onPlan('Deletes a plan.'),
};

const onCustomer = actingOn('customer', 'customer_id');
export const customerExamples = {
  NewCustomer: standalone('Makes a customer.', CUSTOMER),
  GetCustomer: onCustomer('Reads one customer.'),
  GetCustomers: standalone('Lists customers.', { limit: 10 }),
  UpdateCustomer: onCustomer("Changes a customer's details.", { company: 'Example Ltd' }),
  DeleteCustomer: onCustomer('Deletes a customer, and cancels their subscriptions.'),
};
