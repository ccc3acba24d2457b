import type { Books } from '../accounts/books.js';
import { recurringCharges } from '../billing/tables.js';
import { cancelSubscriptions } from './cancel.js';
import { LegacyError } from './errors.js';
import { lookUpLive } from './lookup.js';
import { withRecurringCharges } from './subscription.js';
import { gateways, subscriptions, type Gateway } from './tables.js';

/** It takes no card and always succeeds. Every other type of gateway is the test processor. */
export const isOffline = (gateway: Gateway): boolean => gateway.type === 'offline';

export const liveGateways = async (books: Books): Promise<Gateway[]> =>
  (await books.all(gateways)).filter((gateway) => !gateway.deleted);

export const liveGateway = (books: Books, id: number): Promise<Gateway> =>
  lookUpLive(books, gateways, id, 'gateway_id', 3000);

export const defaultAmong = (candidates: Gateway[]): Gateway | undefined =>
  candidates.find(({ is_default }) => is_default) ?? candidates[0];

/** The gateway to charge on: the one named, or the default, or else the oldest. */
export async function gatewayFor(books: Books, id: number | undefined): Promise<Gateway> {
  const candidates = id === undefined ? await liveGateways(books) : [await liveGateway(books, id)];
  const gateway = defaultAmong(candidates);
  if (!gateway) throw new LegacyError(3000, 'The account has no gateway. NewGateway makes one.');
  if (!gateway.enabled) throw new LegacyError(5017, `gateway_id ${gateway.id} is disabled. UpdateGateway enables it.`);
  return gateway;
}

export const createGateway = (books: Books, details: Pick<Gateway, 'type' | 'alias' | 'enabled'>): Gateway =>
  books.insert(gateways, {
    mode: null,
    currency: null,
    ...details,
    created: books.now,
    is_default: false,
    deleted: false,
  });

export async function makeDefault(books: Books, gateway: Gateway): Promise<void> {
  for (const other of await books.all(gateways)) books.update(gateways, other, { is_default: other.id === gateway.id });
}

export async function setEnabled(books: Books, gateway: Gateway, enabled: boolean): Promise<void> {
  if (gateway.enabled === enabled) return;
  books.update(gateways, gateway, { enabled });
  for await (const batch of books.scan(subscriptions, (query) => query.where({ gateway_id: gateway.id, active: 1 }))) {
    for (const [, recurringCharge] of await withRecurringCharges(books, batch)) {
      books.update(recurringCharges, recurringCharge, { paused: !enabled });
    }
  }
}

export async function deleteGateway(books: Books, gateway: Gateway): Promise<void> {
  books.update(gateways, gateway, { deleted: true, is_default: false });
  await cancelSubscriptions(books, { gateway_id: gateway.id }, 'with notice');
}
