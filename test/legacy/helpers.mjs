import { gatewayTypeOf } from '../../dist/src/subscriptions/gateway-types.js';
import { allOf, visa } from '../support/shop.mjs';

export const cardUntil = (exp_month, exp_year) => ({ ...visa, exp_month, exp_year });

export const newPlan = async (shop, fields) =>
  (await shop.call('NewPlan', { name: 'Gold', amount: '20.00', interval: 30, ...fields })).plan_id;

export const newCustomer = async (shop, fields) =>
  (await shop.call('NewCustomer', { first_name: 'Ada', last_name: 'Tester', ...fields })).customer_id;

/** Has every setting of its type, so either dialect takes it. */
export async function newGateway(shop, gateway_type, fields) {
  const settings = gatewayTypeOf(gateway_type).settings.map((name) => [name, name === 'currency' ? 'USD' : 'test']);
  const request = { gateway_type, enabled: 1, ...Object.fromEntries(settings), ...fields };
  return (await shop.call('NewGateway', request)).gateway_id;
}

export const newCard = async (shop, recurring_id, fields) =>
  (await shop.call('UpdateCreditCard', { recurring_id, credit_card: visa, ...fields })).recurring_id;

export const newEmail = (shop, fields) =>
  shop.call('NewEmail', {
    trigger: 'new_customer',
    email_subject: 'Hello',
    email_body: 'Welcome.',
    from_name: 'Shop',
    from_email: 'shop@example.com',
    ...fields,
  });

/** The whole reply of a Recur, or its error. */
export const recur = (shop, terms, fields) =>
  shop.legacy('Recur', { amount: '10.00', credit_card: visa, ...fields, recur: { interval: 30, ...terms } });

/** The days of a subscription's charges with this status, such as `['2030-01-15']`. */
export const chargeDays = async (shop, recurring_id, status = 'ok') =>
  (await allOf(shop, 'Charge', { recurring_id, status })).map(({ date }) => date.slice(0, 10));

/** The notifications so far whose action matches, such as `['2030-01-15 new_recurring']`. */
export const noticesOf = async (shop, pattern = /./) =>
  (await shop.notifications())
    .filter(({ action }) => pattern.test(action))
    .map(({ created, action }) => `${created.slice(0, 10)} ${action}`);

/** The IDs on one page of a list, counted from the account's first, which is 0. */
export async function listed(shop, kind, filters) {
  const name = kind.toLowerCase();
  const page = await shop.call(`Get${kind}s`, filters);
  return (page[`${name}s`]?.[name] ?? []).map(({ id }) => id - 1000);
}
