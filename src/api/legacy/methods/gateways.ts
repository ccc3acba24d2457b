import type { Books } from '../../../accounts/books.js';
import {
  createGateway,
  deleteGateway,
  gatewayFor,
  liveGateway,
  makeDefault,
  setEnabled,
} from '../../../subscriptions/gateways.js';
import { gateways, type Gateway } from '../../../subscriptions/tables.js';
import { fold } from '../../../values/text.js';
import * as f from '../fields.js';
import { command, query, type Method } from '../method.js';
import { outcome } from '../outcomes.js';
import { listView, pageOf, showTime } from '../views/common.js';

const gatewayId = f.required(f.id(3000), 3001);
const settings = { alias: f.optional(f.text), enabled: f.optional(f.flag) };

const takingCredentials = (method: Method): Method => ({ ...method, takesCredentials: true });

const gatewayView = (books: Books, gateway: Gateway) => ({
  id: String(gateway.id),
  library_name: gateway.type,
  gateway: gateway.alias,
  date_created: showTime(books, gateway.created),
});

export const NewGateway = takingCredentials(
  command(
    { gateway_type: f.required(f.text, 1005), ...settings },
    (books, { gateway_type, alias = gateway_type, enabled = true }) => ({
      ...outcome(400),
      gateway_id: createGateway(books, { type: fold(gateway_type), alias, enabled }).id,
    }),
  ),
);

/** A request with only credentials succeeds, and changes nothing that is kept. */
export const UpdateGateway = takingCredentials(
  command({ gateway_id: gatewayId, ...settings }, async (books, { gateway_id, alias, enabled }) => {
    const gateway = await liveGateway(books, gateway_id);
    books.update(gateways, gateway, { alias });
    await setEnabled(books, gateway, enabled ?? gateway.enabled);
    return outcome(401);
  }),
);

export const DeleteGateway = command({ gateway_id: gatewayId }, async (books, { gateway_id }) => {
  await deleteGateway(books, await liveGateway(books, gateway_id));
  return outcome(402);
});

export const MakeDefaultGateway = command(
  { gateway_id: f.required(f.id(3000), 1004) },
  async (books, { gateway_id }) => {
    await makeDefault(books, await liveGateway(books, gateway_id));
    return outcome(403);
  },
);

export const GetGateway = query({ gateway_id: gatewayId }, async (books, { gateway_id }) => ({
  gateway: gatewayView(books, await liveGateway(books, gateway_id)),
}));

export const GetGateways = query(
  { deleted: f.optional(f.flag), ...f.pagingFields },
  async (books, { deleted = false, ...paging }) => {
    const { rows, total } = pageOf(
      (await books.all(gateways)).filter((gateway) => gateway.deleted === deleted),
      paging,
    );
    return listView(
      'gateway',
      rows.map((gateway) => gatewayView(books, gateway)),
      total,
    );
  },
);

export const TestConnection = query({ gateway_id: f.optionalId(3000) }, async (books, { gateway_id }) => {
  await gatewayFor(books, gateway_id);
  return outcome('00');
});
