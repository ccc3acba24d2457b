import type { Books } from '../accounts/books.js';
import { recurringCharges } from '../billing/tables.js';
import { cancelSubscriptions } from './cancel.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { gatewayTypeOf } from './gateway-types.js';
import { lookUpLive } from './lookup.js';
import { withRecurringCharges } from './subscription.js';
import { gateways, subscriptions, type Gateway } from './tables.js';

export const isOffline = (gateway: Gateway): boolean => gatewayTypeOf(gateway.type).isOffline === true;

export const liveGateways = async (books: Books): Promise<Gateway[]> =>
  (await books.all(gateways)).filter((gateway) => !gateway.deleted);

export const liveGateway = (books: Books, id: number): Promise<Gateway> =>
  lookUpLive(books, gateways, id, 'gateway_id', 3000);

export const defaultAmong = (candidates: Gateway[]): Gateway | undefined =>
  candidates.find(({ is_default }) => is_default) ?? candidates[0];

/** The gateway named, or the default, or else the oldest. The real server does not replace a deleted default. */
export async function namedOrDefaultGateway(books: Books, id: number | undefined): Promise<Gateway> {
  if (id !== undefined) return liveGateway(books, id);
  const keepsDeleted = dialectOf(books).refusesWhatOriginalRefuses;
  const all = await books.all(gateways);
  const gateway = defaultAmong(all.filter(({ deleted, is_default }) => !deleted || (is_default && keepsDeleted)));
  if (!gateway) throw new LegacyError(3000, 'The account has no gateway. NewGateway makes one.');
  if (gateway.deleted) throw new LegacyError(3000, 'The default gateway is deleted. MakeDefaultGateway names another.');
  return gateway;
}

/** The gateway to charge on. */
export async function gatewayFor(books: Books, id: number | undefined): Promise<Gateway> {
  const gateway = await namedOrDefaultGateway(books, id);
  if (!gateway.enabled) throw new LegacyError(5017, `gateway_id ${gateway.id} is disabled. UpdateGateway enables it.`);
  return gateway;
}

type GatewayDetails = Pick<Gateway, 'type' | 'alias' | 'enabled'> & Partial<Pick<Gateway, 'mode' | 'currency'>>;

export const createGateway = (books: Books, { mode = null, currency = null, ...details }: GatewayDetails): Gateway =>
  books.insert(gateways, {
    ...details,
    mode,
    currency,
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
  const candidates = (await books.all(gateways)).filter(({ deleted, is_default }) => !deleted || is_default);
  books.update(gateways, gateway, { deleted: true, is_default: defaultAmong(candidates)?.id === gateway.id });
  await cancelSubscriptions(books, { gateway_id: gateway.id }, 'with notice');
}
