import { expect } from 'chai';
import { CONTROL_ROUTES } from '../../dist/src/control/router.js';
import { openPayPalShop } from '../checkout/support.mjs';
import { SQLITE } from '../support/databases.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED_LATER, cardNumbered, modernVisa, openShop, request, sharedEmulator, visa } from '../support/shop.mjs';

const nameOf = ({ verb, path }) => `${verb.toUpperCase()} ${path}`.trim();

/** An account with a record of every kind, some of them paid, declined and ended. */
async function busyShop(emulator) {
  const shop = await openPayPalShop({ openShop: () => openShop(emulator) });
  const { url } = await startReceiver();
  await shop.v1('PATCH', '/merchant', { test_events_urls: url });
  await shop.call('NewEmail', {
    ...{ trigger: 'new_recurring', to_address: 'client', from_name: 'Shop', from_email: 'shop@example.com' },
    ...{ email_subject: 'Welcome', email_body: 'Hello' },
  });
  const [{ id: gateway_id }] = (await shop.call('GetGateways')).gateways.gateway;
  const recurring_id = await shop.subscribe({ notification_url: url }, { gateway_id });
  await shop.subscribe({}, { gateway_id, credit_card: cardNumbered(DECLINED_LATER) });
  const schedule = { start: '2030-02-01', interval_unit: 'MONTH', interval_delay: 1 };
  await shop.v1('POST', '/recurring/charges', { amount: 500, method: modernVisa, schedule });
  await shop.advance({ days: 31 });
  await shop.recur();
  await shop.addFault({ kind: 'decline', code: 'card_declined_hold', recurring_id });
  return { ...shop, recurring_id };
}

describe("The control API's replies", () => {
  it('fit the schemas in the OpenAPI document, on every route', async () => {
    const emulator = await sharedEmulator(SQLITE);
    const [shop, ported] = [await busyShop(emulator), await openShop(emulator, { now: '2030-02-16T09:00:00Z' })];
    const { api_id, secret_key, recurring_id } = shop;
    const checked = new Set();

    async function call(name, json, params) {
      const route = CONTROL_ROUTES.find((each) => nameOf(each) === name);
      const values = { id: shop.client_id, n: recurring_id, code: 'HALF', ...params };
      const path = route.path.replace(/\{(\w+)\}/g, (_, key) => values[key]);
      const { status, body, text } = await request(`${emulator.url}/_emulator/accounts${path}`, {
        method: route.verb,
        json,
      });
      expect(status, `${name} answered ${text}`).to.equal(200);
      expect(route.reply.safeParse(body).error?.issues, name).to.equal(undefined);
      expect(body.results ?? [body], `the results of ${name}`).to.not.have.length(0);
      checked.add(name);
      return body;
    }

    await call('POST /{id}/plans', { name: 'Basic', amount: '5.00', interval: 30 });
    await call('POST /{id}/coupons', {
      code: 'HALF',
      applies_to: 'charge',
      amount_off: '1.00',
      end_date: '2031-01-01',
    });
    await call('POST /{id}/checkout', { buyer: 'approve' });
    await call('POST /{id}/profile', { failed_payments: 1 });
    await call('POST /{id}/clock', { days: 1 });
    await call('POST /{id}/notifications/{n}/resend', undefined, { n: (await shop.notifications())[0].id });
    await call('POST /{id}/translate', {
      method: 'Charge',
      request: { amount: '5.00', credit_card: visa, gateway_id: 1000 },
    });
    await call('POST /{id}/compare', { ported: ported.client_id, days: 30, calendars: true });
    await call('POST /{id}/migration', {});
    await call('POST /import', { from: shop.urls.legacy, api_id, secret_key, now: (await shop.state()).now });
    for (const route of CONTROL_ROUTES.filter(({ verb }) => verb === 'get')) await call(nameOf(route));
    await call('DELETE /{id}/faults/{n}', undefined, {
      n: (await call('POST /{id}/faults', { kind: 'delay', ms: 1 })).id,
    });
    await call('POST /{id}/subscriptions/{n}/cancel');
    await call('PUT /{id}/snapshot', await shop.snapshot());
    for (const part of ['faults', 'requests', 'coupons/{code}']) await call(`DELETE /{id}/${part}`);
    await call('POST /{id}/reset');
    await call('DELETE /{id}', undefined, { id: (await call('POST', {})).client_id });

    expect([...checked]).to.have.members(CONTROL_ROUTES.map(nameOf));
  });
});
