import { z } from 'zod';
import type { AccountTree } from '../../accounts/account-tree.js';
import type { Refine } from '../../store/records.js';
import type { Row, Table } from '../../store/table.js';
import { defaultAmong, liveGateways } from '../../subscriptions/gateways.js';
import { charges, coupons, customers, emailTemplates, plans, subscriptions } from '../../subscriptions/tables.js';
import { route } from '../route.js';

const id = z.int().nullable();
const samples = z.strictObject({
  subscription: id,
  plan: id,
  customer: id,
  charge: id,
  payer: id,
  gateway: id,
  spare_gateway: id,
  email: id,
  coupon: z.string().nullable(),
  client: id,
});

/** Records that a legacy call can act on as they are, so that the request builder's examples work unedited. */
async function samplesOf(tree: AccountTree) {
  const books = tree.own;
  const clients = (await tree.belowOwn()).map(({ account }) => account);
  const newest = async <R extends Row>(table: Table<R>, filter?: Refine) => {
    const [row] = await books.select(table, (query) => {
      filter?.(query);
      query.orderBy('id', 'desc').limit(1);
    });
    return row;
  };
  const live: Refine = (query) => query.where({ deleted: 0 });
  const charge = await newest(charges, (query) => query.where({ status: 'ok' }).whereNotNull('customer_id'));
  const usableGateways = await liveGateways(books);
  const gateway = defaultAmong(usableGateways);
  return {
    subscription: (await newest(subscriptions, (query) => query.where({ active: 1 })))?.id ?? null,
    plan: (await newest(plans, live))?.id ?? null,
    customer: (await newest(customers, live))?.id ?? null,
    charge: charge?.id ?? null,
    payer: charge?.customer_id ?? null,
    gateway: gateway?.id ?? null,
    spare_gateway: usableGateways.findLast((other) => other !== gateway)?.id ?? null,
    email: (await newest(emailTemplates, live))?.id ?? null,
    coupon: (await newest(coupons))?.code ?? null,
    client: clients.findLast(({ parent_id, deleted }) => parent_id === books.account.id && !deleted)?.id ?? null,
  };
}

export const sampleRoutes = [
  route({
    verb: 'get',
    path: '/{id}/samples',
    summary: 'Name one usable record of each kind',
    reply: samples,
    handle: async ({ runtime, account }) => runtime.directory.readTree(await account(), samplesOf),
  }),
];
