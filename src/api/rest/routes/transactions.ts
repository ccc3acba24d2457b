import type { Knex } from 'knex';
import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import { publicId } from '../../../billing/public-id.js';
import { openPaidRecurringCharge } from '../../../billing/recurring-charges.js';
import { CURRENCY, transactionResource } from '../../../billing/resources.js';
import { isWithin } from '../../../billing/schedule.js';
import { transactions, type Transaction } from '../../../billing/tables.js';
import { askProcessor, capture, recordCharge, refund, voidTransaction } from '../../../billing/transactions.js';
import { RestError, billingProblem, invalid } from '../errors.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import { checkAccount, methodKind, methodTypeOfAccount, resolveMethod } from '../payment-methods.js';
import { route, rowFor } from '../route.js';
import { checkMaxAmount, limitFields, rhythmFields, toSchedule } from '../schedule-fields.js';
import { searchFor } from '../search.js';

const source = { table: transactions, kind: 'transaction', type: 'Transaction' } as const;

export const chargeFor = (books: Books, id: string): Promise<Transaction> =>
  rowFor(books, { ...source, type: 'Charge' }, id, ({ type }) => type === 'CHARGE');

export function checkCurrency(currency: string | undefined, code: 'unsupported_currency' | 'currency_mismatch'): void {
  if (currency !== undefined && currency.toUpperCase() !== CURRENCY) throw new BillingError(code);
}

const moneyFields = {
  amount: f.required(f.amount),
  currency: f.optional(f.currency),
  reference: f.optional(f.reference),
};

const newCharge = {
  ...moneyFields,
  method: f.optional(methodKind),
  account_id: f.optional(f.accountId),
  auto_capture: f.optional(f.boolean('Auto capture')),
  data: f.optional(f.data),
  recur: f.optional(f.object('Recur', { ...rhythmFields, ...limitFields, amount: f.optional(f.amount) })),
};

const createCharge = route(
  {
    verb: 'post',
    path: '/charges',
    summary: 'Charge a card or a bank, and with `recur` go on doing so',
    body: newCharge,
  },
  async (books, { body: { recur, method: given, account_id, currency, ...payment } }) => {
    checkCurrency(currency, 'unsupported_currency');
    const terms = recur && {
      ...recur,
      amount: recur.amount ?? payment.amount,
      schedule: toSchedule({ ...recur, start: books.today }, 'recur'),
      reference: payment.reference,
      data: payment.data,
    };
    if (terms) {
      if (payment.auto_capture === false)
        throw invalid('auto_capture', 'invalid', 'A charge with recur must be auto-capture');
      checkMaxAmount(terms, 'recur.max_amount');
      if (!isWithin(terms.schedule, books.today)) throw new BillingError('no_occurrences_for_schedule');
    }
    const method = await resolveMethod(books, given);
    await checkAccount(books, method, account_id);

    const charge = recordCharge(books, { ...payment, method }, await askProcessor(books, method));
    if (charge.failure_code)
      return new RestError([billingProblem(charge.failure_code)], publicId(books.account, 'transaction', charge.id));
    if (terms) await openPaidRecurringCharge(books, { ...terms, method }, charge);
    return transactionResource(books.account, charge);
  },
);

const listFields = { account_id: f.optional(f.accountId), ...pageFields };

const listOf = (books: Books, accountId: string | undefined, filter: (query: Knex.QueryBuilder) => unknown) => {
  const ofAccount = accountId === undefined ? {} : { method_type: methodTypeOfAccount(books, accountId) };
  return {
    table: transactions,
    filter: (query: Knex.QueryBuilder) => filter(query.where(ofAccount)),
    sortable: ['modified', 'amount', 'status', 'type', 'reference'],
    show: (rows: Transaction[]) => rows.map((row) => transactionResource(books.account, row)),
  };
};

export const transactionRoutes = [
  createCharge,

  route(
    { verb: 'get', path: '/charges/holds', summary: 'List charges that wait to be captured', query: listFields },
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
    {
      verb: 'post',
      path: '/charges/{id}/capture',
      summary: 'Capture a card charge',
      body: { ...moneyFields, capture_time: f.optional(f.oneOf('Capture time', ['IMMEDIATE', 'NEXT_AUTO_CAPTURE'])) },
    },
    async (books, { params, body: { amount, currency, reference, capture_time } }) => {
      const charge = await chargeFor(books, params.id);
      checkCurrency(currency, 'currency_mismatch');
      capture(books, charge, { amount, reference, isDeferred: capture_time === 'NEXT_AUTO_CAPTURE' });
      return transactionResource(books.account, charge);
    },
  ),

  route(
    {
      verb: 'post',
      path: '/charges/{id}/refund',
      summary: 'Refund a charge, in whole or in part',
      body: { ...moneyFields, data: f.optional(f.data) },
    },
    async (books, { params, body: { currency, ...details } }) => {
      const charge = await chargeFor(books, params.id);
      checkCurrency(currency, 'currency_mismatch');
      return transactionResource(books.account, refund(books, charge, details));
    },
  ),

  route(
    {
      verb: 'post',
      path: '/transactions/{id}/void',
      summary: 'Void a transaction that has not settled',
      body: { reference: f.optional(f.reference) },
    },
    async (books, { params, body }) => {
      const transaction = await rowFor(books, source, params.id);
      await voidTransaction(books, transaction, body.reference);
      return transactionResource(books.account, transaction);
    },
  ),

  route({ verb: 'post', path: '/credits', summary: 'Refused, as for a merchant without credits' }, () => {
    throw new BillingError('unavailable_for_merchant_policy');
  }),

  route(
    { verb: 'get', path: '/transactions/{id}', summary: 'Get a transaction, with its refunds' },
    async (books, { params }) => {
      const transaction = await rowFor(books, source, params.id);
      const refunds = (await books.findBy(transactions, 'charge_id', [transaction.id])).map((row) =>
        transactionResource(books.account, row),
      );
      return { ...transactionResource(books.account, transaction), refunds: refunds.length > 0 ? refunds : undefined };
    },
  ),

  route(
    {
      verb: 'get',
      path: '/transactions',
      summary: 'Search transactions',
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
