import type { Knex } from 'knex';
import type { Books } from '../../../accounts/books.js';
import { transactionResource } from '../../../billing/resources.js';
import { transactions, type Transaction } from '../../../billing/tables.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import { transactionFor } from '../lookup.js';
import { methodTypeOfAccount } from '../merchant-accounts.js';
import { REPLY_SCHEMAS } from '../reply-schemas.js';
import { route } from '../route.js';
import { searchFor } from '../search.js';

const listFields = { account_id: f.optional(f.accountId), ...pageFields };

const listOf = (books: Books, accountId: string | undefined, filter: (query: Knex.QueryBuilder) => unknown) => {
  const ofAccount = accountId === undefined ? {} : { method_type: methodTypeOfAccount(books, accountId) };
  return {
    table: transactions,
    filter: (query: Knex.QueryBuilder) => filter(query.where(ofAccount)),
    shape: REPLY_SCHEMAS.Transaction,
    sortedBySql: ['modified', 'amount', 'status', 'type', 'reference'],
    show: (rows: Transaction[]) => rows.map((row) => transactionResource(books.account, row)),
  };
};

export const transactionRoutes = [
  route(
    {
      verb: 'get',
      path: '/charges/holds',
      summary: 'List charges that wait to be captured',
      query: listFields,
      reply: 'TransactionPage',
    },
    (books, { query }) =>
      pageOf(
        books,
        query,
        listOf(books, query.account_id, (rows) =>
          rows.where({ type: 'CHARGE', status: 'AUTHORIZED', auto_capture: 0 }),
        ),
      ),
  ),

  route(
    { verb: 'get', path: '/transactions/{id}', summary: 'Get a transaction, with its refunds', reply: 'Transaction' },
    async (books, { params }) => {
      const transaction = await transactionFor(books, params.id);
      const refunds = (await books.findBy(transactions, 'charge_id', [transaction.id]))
        .filter(({ failure_code }) => failure_code !== 'not_authorized_country_denied')
        .map((row) => transactionResource(books.account, row));
      return { ...transactionResource(books.account, transaction), refunds: refunds.length > 0 ? refunds : undefined };
    },
  ),

  route(
    {
      verb: 'get',
      path: '/transactions',
      summary: 'Search transactions',
      reply: 'TransactionPage',
      query: {
        ...listFields,
        start_date: f.optional(f.timestamp('Start date')),
        end_date: f.optional(f.timestamp('End date')),
        q: f.optional(f.text('Query', 255)),
        qf: f.optional(f.textList('Field query')),
      },
    },
    (books, { query: { account_id, start_date, end_date, q, qf = [], ...page } }) => {
      const isFound = searchFor(q, qf);
      return pageOf(books, page, {
        ...listOf(books, account_id, (rows) => {
          if (start_date !== undefined) rows.where('created', '>', start_date);
          if (end_date !== undefined) rows.where('created', '<', end_date);
        }),
        matches:
          q === undefined && qf.length === 0 ? undefined : (row) => isFound(transactionResource(books.account, row)),
      });
    },
  ),
];
