import { BillingError } from '../../../billing/errors.js';
import { publicId } from '../../../billing/public-id.js';
import { openPaidRecurringCharge } from '../../../billing/recurring-charges.js';
import { transactionResource } from '../../../billing/resources.js';
import { isWithin } from '../../../billing/schedule.js';
import { askProcessor, capture, recordCharge, refund, voidTransaction } from '../../../billing/transactions.js';
import { RestError, billingProblem, invalid } from '../errors.js';
import * as f from '../fields.js';
import { chargeFor, transactionFor } from '../lookup.js';
import { checkAccount, checkCurrency } from '../merchant-accounts.js';
import { resolveMethod, wholeMethod } from '../methods/given.js';
import { route } from '../route.js';
import { checkMaxAmount, limitFields, rhythmFields, toSchedule } from '../term-fields.js';

const moneyFields = {
  amount: f.required(f.amount),
  currency: f.optional(f.currency),
  reference: f.optional(f.reference),
};

const newCharge = {
  ...moneyFields,
  method: f.optional(wholeMethod),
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
    needsOneOf: [['method']],
    reply: 'Transaction',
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

export const paymentRoutes = [
  createCharge,

  route(
    {
      verb: 'post',
      path: '/charges/{id}/capture',
      summary: 'Capture a card charge',
      reply: 'Transaction',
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
      reply: 'Transaction',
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
      reply: 'Transaction',
      body: { reference: f.optional(f.reference) },
    },
    async (books, { params, body }) => {
      const transaction = await transactionFor(books, params.id);
      await voidTransaction(books, transaction, body.reference);
      return transactionResource(books.account, transaction);
    },
  ),

  route({ verb: 'post', path: '/credits', summary: 'Refused, as for a merchant without credits' }, () => {
    throw new BillingError('unavailable_for_merchant_policy');
  }),
];
