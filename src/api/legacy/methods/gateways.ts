import type { Books } from '../../../accounts/books.js';
import { checkSettings } from '../../../subscriptions/gateway-rules.js';
import { GATEWAY_TYPES, gatewayTypeOf } from '../../../subscriptions/gateway-types.js';
import {
  createGateway,
  deleteGateway,
  liveGateway,
  makeDefault,
  namedOrDefaultGateway,
  setEnabled,
} from '../../../subscriptions/gateways.js';
import { gateways } from '../../../subscriptions/tables.js';
import { MAX_TEXT_LENGTH, fold, isLongerThan } from '../../../values/text.js';
import * as f from '../fields.js';
import { command, query, type Method } from '../method.js';
import { outcome } from '../outcomes.js';
import { countedListView, pageOf } from '../views/common.js';
import { gatewayView, listedGateway } from '../views/gateway.js';
import { textIn, type Tree } from '../wire/tree.js';

const gatewayId = f.required(f.id(3000), 1004);
const settings = {
  alias: f.optional(f.text),
  enabled: f.optional(f.flag),
  mode: f.unchecked('such as test or live, for a type that has this setting'),
  currency: f.unchecked('such as USD, for a type that has this setting'),
};

const settingsByType = Object.entries(GATEWAY_TYPES).map(([name, type]) => `${name} (${type.settings.join(', ')})`);
const gatewayType = {
  ...f.text,
  docs: () => ({ ...f.text.docs(), description: `Any name. With their settings: ${settingsByType.join(', ')}` }),
};

const takingCredentials = (method: Method): Method => ({ ...method, takesCredentials: true });

/** Checks that the type's settings are there, and gives the two that cannot be credentials. */
function settingsToKeep(books: Books, type: string, request: Tree): { mode?: string; currency?: string } {
  checkSettings(books, type, (name) => textIn(request[name]) !== '');
  const kept = (name: string) => {
    const value = gatewayTypeOf(type).settings.includes(name) ? textIn(request[name]) : '';
    return value === '' || isLongerThan(value, MAX_TEXT_LENGTH) ? undefined : value;
  };
  return { mode: kept('mode'), currency: kept('currency') };
}

export const NewGateway = takingCredentials(
  command(
    { gateway_type: f.required(gatewayType, 1005), ...settings },
    (books, { gateway_type, alias, enabled = true }, request) => {
      const type = fold(gateway_type);
      alias ??= Object.hasOwn(GATEWAY_TYPES, type) ? gatewayTypeOf(type).alias : gateway_type;
      const gateway = createGateway(books, { type, alias, enabled, ...settingsToKeep(books, type, request) });
      return { ...outcome(400), gateway_id: gateway.id };
    },
  ),
);

/** A request with only credentials changes nothing that is kept. */
export const UpdateGateway = takingCredentials(
  command({ gateway_id: gatewayId, ...settings }, async (books, { gateway_id, alias, enabled }, request) => {
    const gateway = await liveGateway(books, gateway_id);
    books.update(gateways, gateway, { alias, ...settingsToKeep(books, gateway.type, request) });
    await setEnabled(books, gateway, enabled ?? gateway.enabled);
    return outcome(401);
  }),
);

export const DeleteGateway = command({ gateway_id: gatewayId }, async (books, { gateway_id }) => {
  await deleteGateway(books, await liveGateway(books, gateway_id));
  return outcome(402);
});

export const MakeDefaultGateway = command({ gateway_id: gatewayId }, async (books, { gateway_id }) => {
  await makeDefault(books, await liveGateway(books, gateway_id));
  return outcome(403);
});

export const GetGateway = query({ gateway_id: f.required(f.id(3000), 3001) }, async (books, { gateway_id }) => ({
  gateway: gatewayView(books, await liveGateway(books, gateway_id)),
}));

export const GetGateways = query(
  { deleted: f.optional(f.flag), ...f.pagingFields },
  async (books, { deleted = false, ...paging }) => {
    const { rows, total } = pageOf(
      (await books.all(gateways)).filter((gateway) => gateway.deleted === deleted),
      paging,
    );
    return countedListView(
      'gateway',
      rows.map((gateway) => listedGateway(books, gateway)),
      total,
    );
  },
);

export const TestConnection = query({ gateway_id: f.optionalId(3000) }, async (books, { gateway_id }) => {
  await namedOrDefaultGateway(books, gateway_id);
  return outcome('00');
});
