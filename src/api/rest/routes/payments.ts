import { askProcessor } from '../../../billing/ask-processor.js';
import { BillingError } from '../../../billing/errors.js';
import { publicId } from '../../../billing/public-id.js';
import { openPaidRecurringCharge } from '../../../billing/recurring-charges.js';
import { transactionResource } from '../../../billing/resources.js';
import { isWithin } from '../../../billing/schedule.js';
import { capture, recordCharge, refund, voidTransaction } from '../../../billing/transactions.js';
import { refuseIfPaidAtCheckout } from '../../../subscriptions/modern-rules.js';
import { RestError, billingProblem, invalid } from '../errors.js';
import * as f from '../fields.js';
import { chargeFor, transactionFor } from '../lookup.js';
import { checkAccount, checkCurrency } from '../merchant-accounts.js';
import { methodOrChanges, resolveMethod, wholeMethod, type GivenMethod } from '../methods/given.js';
import { isSameMethod } from '../methods/own.js';
import { missingFromRequest } from '../methods/required.js';
import { countryRefusal } from '../payer-address.js';
import { route } from '../route.js';
import { checkMaxAmount, limitFields, rhythmFields, toSchedule } from '../term-fields.js';
import { checkSigning, signingFields } from './signatures.js';

const endpoint = { verb: 'post', checksPayerAddress: true, reply: 'Transaction' } as const;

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
  ...signingFields,
};

/** PHP writes an unset object as `[]`. */
const refundMethod = f.optional<GivenMethod | undefined>({
  ...methodOrChanges,
  read: (value) => (Array.isArray(value) && value.length === 0 ? undefined : methodOrChanges.read(value)),
});

const createCharge = route(
  {
    ...endpoint,
    path: '/charges',
    summary: 'Charge a card or a bank, and with `recur` go on doing so',
    body: newCharge,
    needsOneOf: [['method']],
    moreProblems: missingFromRequest,
  },
  async (books, { payerAddress, body: { recur, method: given, account_id, currency, ...payment } }) => {
    checkSigning(payment);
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
    checkAccount(books, method, account_id);
    if (method.type === 'bank' && payment.auto_capture === false)
      throw invalid('auto_capture', 'invalid', 'Only a card can be held, so a bank charge must be auto-capture');
    const refusal = await countryRefusal(books, payerAddress, { ...payment, method });
    if (refusal) return refusal;

    const charge = recordCharge(books, { ...payment, method }, await askProcessor(books, method));
    if (charge.failure_code)
      return new RestError([billingProblem(charge.failure_code)], {
        entityId: publicId(books.account, 'transaction', charge.id),
      });
    if (terms) await openPaidRecurringCharge(books, { ...terms, method }, charge);
    return transactionResource(books.account, charge);
  },
);

export const paymentRoutes = [
  createCharge,

  route(
    {
      ...endpoint,
      path: '/charges/{id}/capture',
      summary: 'Capture a card charge',
      body: {
        ...moneyFields,
        capture_time: f.optional(f.oneOf('Capture time', ['IMMEDIATE', 'NEXT_AUTO_CAPTURE'])),
        ...signingFields,
      },
    },
    async (books, { params, payerAddress, body: { currency, capture_time, ...details } }) => {
      const charge = await chargeFor(books, params.id);
      checkSigning(details);
      const refusal = await countryRefusal(books, payerAddress, { ...details, method: charge.method });
      if (refusal) return refusal;
      checkCurrency(currency, 'currency_mismatch');
      capture(books, charge, { ...details, isDeferred: capture_time === 'NEXT_AUTO_CAPTURE' });
      return transactionResource(books.account, charge);
    },
  ),

  route(
    {
      ...endpoint,
      path: '/charges/{id}/refund',
      summary: 'Refund a charge, in whole or in part',
      body: { ...moneyFields, data: f.optional(f.data), method: refundMethod },
    },
    async (books, { params, payerAddress, body: { currency, method: given, ...details } }) => {
      const charge = await chargeFor(books, params.id);
      const { id: charge_id, method } = charge;
      const refusal = await countryRefusal(books, payerAddress, { ...details, type: 'REFUND', charge_id, method });
      if (refusal) return refusal;
      checkCurrency(currency, 'currency_mismatch');
      if (given && !(await isSameMethod(books, method, given)))
        throw new BillingError('unavailable_for_merchant_policy');
      await refuseIfPaidAtCheckout(books, charge);
      return transactionResource(books.account, refund(books, charge, details));
    },
  ),

  route(
    {
      ...endpoint,
      path: '/transactions/{id}/void',
      summary: 'Void a transaction that has not settled',
      body: { reference: f.optional(f.reference) },
    },
    async (books, { params, payerAddress, body: { reference } }) => {
      const transaction = await transactionFor(books, params.id);
      const { type, amount, method, charge_id } = transaction;
      const refusal = await countryRefusal(books, payerAddress, { type, amount, method, charge_id, reference });
      if (refusal) return refusal;
      await voidTransaction(books, transaction, reference);
      return transactionResource(books.account, transaction);
    },
  ),

  route({ verb: 'post', path: '/credits', summary: 'Refused, as for a merchant without credits' }, () => {
    throw new BillingError('unavailable_for_merchant_policy');
  }),
];
