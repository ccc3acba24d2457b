import { randomUUID } from 'node:crypto';
import { asShop, basicAuth, modernVisa, request } from './shop.mjs';

export const clientDetails = (fields) => ({
  first_name: 'Rita',
  last_name: 'Tester',
  company: 'Example Shop',
  email: 'rita@example.com',
  username: randomUUID(),
  password: 'open-sesame',
  ...fields,
});

/** A client of `parent` that is ready to bill, with the `username` that it got. */
export async function openClient(emulator, parent, fields) {
  const details = clientDetails(fields);
  const { client_id } = await parent.call('NewClient', details);
  const client = asShop(emulator, await emulator.account(client_id));
  await client.call('NewGateway', { gateway_type: 'test', enabled: 1 });
  return { ...client, username: details.username };
}

export const clientIdsOf = async (parent, filters) =>
  ((await parent.call('GetClients', filters)).clients?.client ?? []).map(({ id }) => Number(id));

/** How each API answers the shop's keys: the legacy error, and the modern status for its secret and its public key. */
export async function accessOf(shop) {
  const token = await request(`${shop.urls.modern}/tokens`, {
    method: 'POST',
    headers: basicAuth(shop.public_key),
    json: modernVisa,
  });
  return [(await shop.legacy('GetPlans')).error, (await shop.rest('GET', '/merchant')).status, token.status];
}
export const OPEN = [undefined, 200, 200];
export const LOCKED = [1001, 401, 401];
