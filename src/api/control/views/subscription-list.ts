import type { Knex } from 'knex';
import { z } from 'zod';
import type { Books } from '../../../accounts/books.js';
import { rowId } from '../../../billing/public-id.js';
import { recurringCharges } from '../../../billing/tables.js';
import { joinOn } from '../../../store/records.js';
import { preloadCustomersAndPlans } from '../../../subscriptions/lookup.js';
import { customers, subscriptions } from '../../../subscriptions/tables.js';
import { MAX_TEXT_LENGTH, fold, isNumericId } from '../../../values/text.js';
import { paging, route } from '../route.js';
import { summaryOf } from './summary.js';

const SEARCHED_COLUMNS = ['first_name', 'last_name', 'email', 'company', 'internal_id'].map(
  (name) => `customers.${name}_key`,
);

const listQuery = paging.extend({
  search: z.string().trim().max(MAX_TEXT_LENGTH).default('').describe('Words that must all match'),
  status: z.enum(['active', 'ended']).optional(),
});
type ListQuery = z.output<typeof listQuery>;
type Filters = Pick<ListQuery, 'search' | 'status'>;

/** A word is a part of the customer's details, or a whole ID or reference. */
function matchWord(books: Books, query: Knex.QueryBuilder, word: string): void {
  query.where('recurring_charges.reference', word);
  // `instr` has no wildcards to escape.
  for (const column of SEARCHED_COLUMNS) query.orWhereRaw('instr(??, ?) > 0', [column, fold(word)]);
  if (isNumericId(word)) query.orWhere('subscriptions.id', Number(word));
  const modernId = rowId(books.account, 'recurring_charge', word);
  if (modernId !== undefined) query.orWhere('recurring_charges.id', modernId);
}

function applyFilters(books: Books, query: Knex.QueryBuilder, { search, status }: Filters): Knex.QueryBuilder {
  if (!search && !status) return query;
  query.leftJoin(subscriptions.name, {
    'subscriptions.account_id': 'recurring_charges.account_id',
    'subscriptions.recurring_charge_id': 'recurring_charges.id',
  });
  if (status) {
    query.whereRaw("coalesce(subscriptions.active, recurring_charges.status = 'ACTIVE') = ?", [
      Number(status === 'active'),
    ]);
  }
  if (search) {
    joinOn(query, customers, 'subscriptions.customer_id');
    for (const word of search.split(/\s+/)) query.where((either) => matchWord(books, either, word));
  }
  return query;
}

export const countSubscriptions = (books: Books, filters: Filters): Promise<number> =>
  books.count(recurringCharges, (query) => applyFilters(books, query, filters));

async function listSubscriptions(books: Books, wanted: ListQuery) {
  const page = await books.select(recurringCharges, (query) =>
    applyFilters(books, query, wanted)
      .orderBy('recurring_charges.id', wanted.order === 'oldest' ? 'asc' : 'desc')
      .offset(wanted.offset)
      .limit(wanted.limit),
  );
  const legacyHalves = await books.findBy(
    subscriptions,
    'recurring_charge_id',
    page.map(({ id }) => id),
  );
  await preloadCustomersAndPlans(books, legacyHalves);
  const byRecurringCharge = new Map(legacyHalves.map((row) => [row.recurring_charge_id, row]));
  // A search reads every row, so it is not repeated for a total that the first page already shows.
  const isWhole = wanted.offset === 0 && page.length < wanted.limit;
  return {
    results: page.map((row) => summaryOf(books, row, byRecurringCharge.get(row.id))),
    total: isWhole ? page.length : await countSubscriptions(books, wanted),
  };
}

export const subscriptionListRoutes = [
  route({
    verb: 'get',
    path: '/{id}/subscriptions',
    summary: 'Search the subscriptions, whichever API made them',
    query: listQuery,
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, (books) => listSubscriptions(books, query)),
  }),
];
