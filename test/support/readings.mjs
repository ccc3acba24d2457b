import { allOf } from './shop.mjs';

/** What an account shows through each API, now and after 45 days of billing. Stored fixtures hold this as expected. */
export async function readingsOf(shop) {
  const read = async () => ({
    active: await allOf(shop, 'Recurring'),
    inactive: await allOf(shop, 'Recurring', { active: 0 }),
    customers: await allOf(shop, 'Customer'),
    plans: await allOf(shop, 'Plan'),
    gateways: await allOf(shop, 'Gateway'),
    templates: await allOf(shop, 'Email'),
    charges: (await allOf(shop, 'Charge')).map(({ id, date, amount, status, refunded }) =>
      [id, date, amount, status, refunded].join(' '),
    ),
    coupons: (await shop.control('GET', '/coupons')).body,
    outbox: [...(await shop.notifications()), ...(await shop.emails())].map(
      ({ id, status, attempts }) => `${id} ${status} ${attempts.length}`,
    ),
    cards: await shop.v1('GET', '/cards'),
    recurringCharges: await shop.v1('GET', '/recurring/charges'),
    events: await shop.v1('GET', '/events'),
  });
  const stored = await read();
  await shop.advance({ days: 45 });
  const { charges, active, recurringCharges } = await read();
  return { stored, later: { charges, active, recurringCharges } };
}
