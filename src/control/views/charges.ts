import type { Knex } from 'knex';
import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { messageFor } from '../../billing/errors.js';
import { lastFourOf } from '../../billing/payment-method.js';
import { publicId, rowId } from '../../billing/public-id.js';
import { transactions, type Transaction } from '../../billing/tables.js';
import { totalOf } from '../../billing/transactions.js';
import { joinBack, joinOn } from '../../store/joins.js';
import type { Refine } from '../../store/records.js';
import { pathTo } from '../../subscriptions/checkout/links.js';
import { preloadFor } from '../../subscriptions/lookup.js';
import { charges, checkouts, customers, type Charge, type Checkout } from '../../subscriptions/tables.js';
import { formatUtc } from '../../values/instant.js';
import { formatMoney } from '../../values/money.js';
import { isNumericId } from '../../values/text.js';
import { eitherId, findByEitherId } from '../either-id.js';
import { pageOf, paging } from '../paging.js';
import { listReply, moneyText, timeText } from '../reply.js';
import { route } from '../route.js';
import { payer, payerOf } from './payer.js';
import { customerId, matchWords, orMatchPayer, searchWords } from './search.js';

const outcome = z.enum(['approved', 'declined', 'voided', 'pending']);
export const OUTCOMES: Record<Transaction['status'], z.output<typeof outcome>> = {
  AUTHORIZED: 'approved',
  COMPLETED: 'approved',
  FAILED: 'declined',
  VOIDED: 'voided',
  PENDING: 'pending',
};

const filters = z.object({
  search: searchWords,
  status: z.enum([...outcome.options, 'refunded']).optional(),
  customer_id: customerId,
  recurring_id: eitherId.optional(),
});

const chargeSummary = z
  .strictObject({
    charge_id: z.int().nullable(),
    modern_id: z.string(),
    created: timeText,
    amount: moneyText,
    amount_refunded: moneyText,
    status: outcome,
    /** Why it was declined. */
    reason: z.string().nullable(),
    last_four: z.string().nullable(),
    /** The legacy ID if there is one, and else the modern one. */
    recurring_id: z.union([z.int(), z.string()]).nullable(),
    checkout_path: z.string().nullable().describe('The page at which it waits for its buyer'),
    ...payer.shape,
  })
  .meta({ id: 'ChargeSummary' });

function orMatchId(books: Books, either: Knex.QueryBuilder, word: string): void {
  either.orWhere('transactions.reference', word).orWhere('charges.card_last_four', word);
  if (isNumericId(word)) either.orWhere('charges.id', Number(word));
  const modernId = rowId(books.account, 'transaction', word);
  if (modernId !== undefined) either.orWhere('transactions.id', modernId);
}

async function filterFor(books: Books, wanted: z.output<typeof filters>): Promise<Refine> {
  const { search, status, customer_id, recurring_id } = wanted;
  const halves = recurring_id === undefined ? undefined : await findByEitherId(books, recurring_id);
  const statuses = Object.entries(OUTCOMES).flatMap(([stored, shown]) => (shown === status ? [stored] : []));
  return (query) => {
    query.where('transactions.type', 'CHARGE');
    if (status === 'refunded') query.where('transactions.amount_refunded', '>', 0);
    else if (status) query.whereIn('transactions.status', statuses);
    if (recurring_id) query.where('transactions.recurring_charge_id', halves?.recurringCharge.id ?? 0);
    if (!search && !customer_id) return;
    joinBack(query, charges, 'transaction_id', transactions);
    if (customer_id) query.where('charges.customer_id', customer_id);
    if (!search) return;
    matchWords(joinOn(query, customers, 'charges.customer_id'), search, (either, word) => {
      orMatchId(books, either, word);
      orMatchPayer(either, transactions, word);
    });
  };
}

function summaryOf(
  books: Books,
  transaction: Transaction,
  charge: Charge | undefined,
  waiting: Checkout[],
): z.output<typeof chargeSummary> {
  const { id, method, failure_code, recurring_charge_id } = transaction;
  const modernParent =
    recurring_charge_id === null ? null : publicId(books.account, 'recurring_charge', recurring_charge_id);
  const checkout = waiting.find(({ charge_id }) => charge_id === charge?.id);
  return {
    charge_id: charge?.id ?? null,
    modern_id: publicId(books.account, 'transaction', id),
    created: formatUtc(transaction.created),
    amount: formatMoney(totalOf(transaction)),
    amount_refunded: formatMoney(transaction.amount_refunded),
    status: OUTCOMES[transaction.status],
    reason: failure_code && messageFor(failure_code),
    last_four: method && lastFourOf(method),
    recurring_id: charge?.subscription_id ?? modernParent,
    checkout_path: checkout ? pathTo(books.account, checkout) : null,
    ...payerOf(books.loadedIfAny(customers, charge?.customer_id ?? null), method),
  };
}

export const chargeRoutes = [
  route({
    verb: 'get',
    path: '/{id}/charges',
    summary: 'Search the charges, whichever API made them',
    query: paging.extend(filters.shape),
    reply: listReply(chargeSummary),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, async (books) => {
        const { rows, total } = await pageOf(books, transactions, query, await filterFor(books, query));
        const legacyHalves = await books.findBy(
          charges,
          'transaction_id',
          rows.map(({ id }) => id),
        );
        await preloadFor(books, legacyHalves, customers, ({ customer_id }) => customer_id);
        const theirCheckouts = await books.findBy(
          checkouts,
          'charge_id',
          legacyHalves.map(({ id }) => id),
        );
        const waiting = theirCheckouts.filter(({ status }) => status === 'waiting');
        const byTransaction = new Map(legacyHalves.map((charge) => [charge.transaction_id, charge]));
        return { results: rows.map((row) => summaryOf(books, row, byTransaction.get(row.id), waiting)), total };
      }),
  }),
];
