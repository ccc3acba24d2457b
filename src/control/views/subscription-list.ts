import type { Knex } from 'knex';
import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { rowId } from '../../billing/public-id.js';
import { recurringCharges } from '../../billing/tables.js';
import { joinBack, joinOn } from '../../store/joins.js';
import { checkouts, customers, subscriptions } from '../../subscriptions/tables.js';
import { isNumericId } from '../../values/text.js';
import { date } from '../fields.js';
import { pageOf, paging } from '../paging.js';
import { listReply } from '../reply.js';
import { route } from '../route.js';
import { whereLastPaymentFailed } from './last-payment.js';
import { customerId, matchWords, orMatchPayer, searchWords } from './search.js';
import { summariesOf, summary } from './summary.js';

const filters = z.object({
  search: searchWords,
  status: z.enum(['active', 'ended', 'last_payment_failed', 'awaiting_buyer']).optional(),
  customer_id: customerId,
  next_payment: date.optional(),
});
type Filters = z.output<typeof filters>;

function orMatchId(books: Books, either: Knex.QueryBuilder, word: string): void {
  either.orWhere('recurring_charges.reference', word);
  if (isNumericId(word)) either.orWhere('subscriptions.id', Number(word));
  const modernId = rowId(books.account, 'recurring_charge', word);
  if (modernId !== undefined) either.orWhere('recurring_charges.id', modernId);
}

const waitingCheckout = (query: Knex.QueryBuilder) =>
  void query
    .from(checkouts.name)
    .whereRaw('checkouts.account_id = subscriptions.account_id and checkouts.subscription_id = subscriptions.id')
    .where('checkouts.status', 'waiting');

function applyFilters(books: Books, query: Knex.QueryBuilder, { search, status, customer_id, next_payment }: Filters) {
  if (next_payment !== undefined) query.where({ collect_on: next_payment, paused: 0 });
  if (!search && !status && !customer_id) return;
  joinBack(query, subscriptions, 'recurring_charge_id', recurringCharges);
  if (customer_id) query.where('subscriptions.customer_id', customer_id);
  if (status === 'last_payment_failed') whereLastPaymentFailed(books, query);
  else if (status === 'awaiting_buyer') query.whereExists(waitingCheckout);
  else if (status) {
    if (status === 'ended') query.whereNotExists(waitingCheckout);
    query.whereRaw("coalesce(subscriptions.active, recurring_charges.status = 'ACTIVE') = ?", [
      Number(status === 'active'),
    ]);
  }
  if (!search) return;
  matchWords(joinOn(query, customers, 'subscriptions.customer_id'), search, (either, word) => {
    orMatchId(books, either, word);
    orMatchPayer(either, recurringCharges, word);
  });
}

export const countSubscriptions = (books: Books, wanted: Filters): Promise<number> =>
  books.count(recurringCharges, (query) => applyFilters(books, query, wanted));

export const subscriptionListRoutes = [
  route({
    verb: 'get',
    path: '/{id}/subscriptions',
    summary: 'Search the subscriptions, whichever API made them',
    query: paging.extend(filters.shape),
    reply: listReply(summary),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, async (books) => {
        const { rows, total } = await pageOf(books, recurringCharges, query, (all) => applyFilters(books, all, query));
        return { results: await summariesOf(books, rows), total };
      }),
  }),
];
