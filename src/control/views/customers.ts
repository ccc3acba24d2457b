import type { Knex } from 'knex';
import { z } from 'zod';
import { customers, subscriptions, type Customer, type Subscription } from '../../subscriptions/tables.js';
import { groupBy } from '../../values/collections.js';
import { formatUtc } from '../../values/instant.js';
import { isNumericId } from '../../values/text.js';
import { pageOf, paging } from '../paging.js';
import { count, listReply, timeText } from '../reply.js';
import { route } from '../route.js';
import { payer, payerOf } from './payer.js';
import { customerId, matchWords, searchWords } from './search.js';

const filters = z.object({
  search: searchWords,
  status: z.enum(['active', 'deleted']).optional(),
  customer_id: customerId,
});

const customerSummary = z
  .strictObject({
    ...payer.shape,
    company: z.string(),
    internal_id: z.string(),
    created: timeText,
    deleted: z.boolean(),
    subscriptions: count,
    active_subscriptions: count,
  })
  .meta({ id: 'CustomerSummary' });

function applyFilters(query: Knex.QueryBuilder, { search, status, customer_id }: z.output<typeof filters>): void {
  if (status) query.where({ deleted: Number(status === 'deleted') });
  if (customer_id) query.where({ id: customer_id });
  if (search) matchWords(query, search, (either, word) => isNumericId(word) && either.orWhere({ id: Number(word) }));
}

const summaryOf = (customer: Customer, theirs: Subscription[] = []): z.output<typeof customerSummary> => ({
  ...payerOf(customer, null),
  company: customer.company,
  internal_id: customer.internal_id,
  created: formatUtc(customer.created),
  deleted: customer.deleted,
  subscriptions: theirs.length,
  active_subscriptions: theirs.filter(({ active }) => active).length,
});

export const customerRoutes = [
  route({
    verb: 'get',
    path: '/{id}/customers',
    summary: "Search the legacy API's customers",
    query: paging.extend(filters.shape),
    reply: listReply(customerSummary),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, async (books) => {
        const { rows, total } = await pageOf(books, customers, query, (all) => applyFilters(all, query));
        const held = await books.findBy(
          subscriptions,
          'customer_id',
          rows.map(({ id }) => id),
        );
        const byCustomer = groupBy(held, ({ customer_id }) => customer_id);
        return { results: rows.map((row) => summaryOf(row, byCustomer.get(row.id))), total };
      }),
  }),
];
