import type { z } from 'zod';
import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import type { PaymentMethod } from '../../../billing/payment-method.js';
import { pendingOf } from '../../../billing/pending-occurrence.js';
import {
  completeRecurringCharge,
  deleteRecurringCharge,
  firstDateOf,
  openRecurringCharge,
  requireActive,
  updateRecurringCharge,
  type Terms,
} from '../../../billing/recurring-charges.js';
import { occurrenceResource, recurringChargeResource } from '../../../billing/resources.js';
import { recurringCharges, type RecurringCharge } from '../../../billing/tables.js';
import { definedIn } from '../../../values/collections.js';
import { invalid } from '../errors.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import {
  checkAccount,
  fitToKeep,
  mergeMethod,
  methodKind,
  methodTypeOfAccount,
  refersTo,
  resolveMethod,
  stillValid,
} from '../payment-methods.js';
import { route, rowFor } from '../route.js';
import {
  checkMaxAmount,
  description,
  limitFields,
  maxAmount,
  maxOccurrences,
  partialSchedule,
  toSchedule,
  wholeSchedule,
} from '../schedule-fields.js';
import { chargeFor, checkCurrency } from './transactions.js';

const termFields = {
  amount: f.required(f.amount),
  schedule: f.required(wholeSchedule),
  currency: f.optional(f.currency),
  reference: f.optional(f.reference),
  data: f.optional(f.data),
  ...limitFields,
};
const paymentFields = { method: f.optional(methodKind), account_id: f.optional(f.accountId) };

export const recurringChargeFor = (books: Books, id: string): Promise<RecurringCharge> =>
  rowFor(
    books,
    { table: recurringCharges, kind: 'recurring_charge', type: 'RecurringCharge' },
    id,
    ({ status }) => status !== 'DELETED',
  );

/** A field that is left out is unset, which is what makes a PUT a full replacement. */
function termsIn(body: z.output<z.ZodObject<typeof termFields>>): Omit<Terms, 'method'> {
  checkCurrency(body.currency, 'unsupported_currency');
  checkMaxAmount(body, 'max_amount');
  return {
    amount: body.amount,
    schedule: toSchedule(body.schedule, 'schedule'),
    description: body.description ?? null,
    reference: body.reference ?? null,
    data: body.data ?? null,
    max_occurrences: body.max_occurrences ?? null,
    max_amount: body.max_amount ?? null,
  };
}

async function create(books: Books, terms: Terms): Promise<object> {
  const recurringCharge = await openRecurringCharge(books, terms, firstDateOf(terms, books.today));
  const pending = await pendingOf(books, recurringCharge);
  const occurrences = pending && [occurrenceResource(books.account, pending, [])];
  return { ...recurringChargeResource(books.account, recurringCharge), occurrences };
}

async function update(
  books: Books,
  recurringCharge: RecurringCharge,
  terms: Terms,
  accountId: string | undefined,
): Promise<object> {
  if (accountId !== undefined && methodTypeOfAccount(books, accountId) !== recurringCharge.method_type) {
    throw invalid('account_id', 'invalid', 'The account of a recurring charge cannot be changed');
  }
  if (terms.method && terms.method !== recurringCharge.method) {
    if (terms.method.type !== recurringCharge.method_type) throw new BillingError('incorrect_payment_type');
    await checkAccount(books, fitToKeep(terms.method), undefined);
  }
  await updateRecurringCharge(books, recurringCharge, terms);
  return recurringChargeResource(books.account, recurringCharge);
}

async function patchedMethod(
  books: Books,
  stored: PaymentMethod | null,
  given: string | Record<string, unknown> | undefined,
) {
  if (given === undefined) return stored;
  const isSameType = typeof given === 'object' && stored && f.asText(given.type)?.toLowerCase() === stored.type;
  return isSameType ? mergeMethod(books, stored, given) : resolveMethod(books, given);
}

const PATH = '/recurring/charges';

export const recurringChargeRoutes = [
  route(
    { verb: 'post', path: PATH, summary: 'Create a recurring charge', body: { ...termFields, ...paymentFields } },
    async (books, { body }) => {
      const terms = termsIn(body);
      const method = fitToKeep(await resolveMethod(books, body.method));
      await checkAccount(books, method, body.account_id);
      return create(books, { ...terms, method });
    },
  ),

  route(
    {
      verb: 'post',
      path: '/charges/{id}/schedule',
      summary: "Create a recurring charge with a charge's payment method",
      body: termFields,
    },
    async (books, { params, body }) => {
      const { status, method } = await chargeFor(books, params.id);
      if (status === 'FAILED') throw new BillingError('not_valid_for_transaction_status');
      if (!method) throw new BillingError('no_payment_method');
      return create(books, { ...termsIn(body), method: stillValid(books, method) });
    },
  ),

  route(
    {
      verb: 'get',
      path: PATH,
      summary: 'List recurring charges',
      query: {
        account_id: f.optional(f.accountId),
        status: f.optional(f.oneOf('Status', ['ACTIVE', 'COMPLETED', 'DELETED'])),
        reference: f.optional(f.reference),
        ...pageFields,
      },
    },
    (books, { query: { account_id, status, reference, ...page } }) => {
      const method_type = account_id === undefined ? undefined : methodTypeOfAccount(books, account_id);
      return pageOf(books, page, {
        table: recurringCharges,
        filter: (rows) => rows.whereNot({ status: 'DELETED' }).where(definedIn({ method_type, status, reference })),
        sortable: [
          'modified',
          'amount',
          'status',
          'reference',
          'description',
          'total_occurrences',
          ['next_payment', 'collect_on'],
        ],
        show: (rows) => rows.map((row) => recurringChargeResource(books.account, row)),
      });
    },
  ),

  route({ verb: 'get', path: `${PATH}/{id}`, summary: 'Get a recurring charge' }, async (books, { params }) =>
    recurringChargeResource(books.account, await recurringChargeFor(books, params.id)),
  ),

  route(
    {
      verb: 'put',
      path: `${PATH}/{id}`,
      summary: 'Replace a recurring charge',
      body: { ...termFields, ...paymentFields },
    },
    async (books, { params, body }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      requireActive(recurringCharge);
      const terms = termsIn(body);
      const stored = recurringCharge.method;
      const method =
        stored && refersTo(stored, body.method)
          ? mergeMethod(books, stored, body.method)
          : await resolveMethod(books, body.method);
      return update(books, recurringCharge, { ...terms, method }, body.account_id);
    },
  ),

  route(
    {
      verb: 'patch',
      path: `${PATH}/{id}`,
      summary: 'Change some fields of a recurring charge',
      body: {
        amount: f.optional(f.amount),
        schedule: f.optional(partialSchedule),
        currency: f.optional(f.currency),
        description: f.clearable(description),
        reference: f.clearable(f.reference),
        data: f.clearable(f.data),
        max_occurrences: f.clearable(maxOccurrences),
        max_amount: f.clearable(maxAmount),
        ...paymentFields,
      },
    },
    async (books, { params, body: { schedule = {}, currency, method, account_id, ...changes } }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      requireActive(recurringCharge);
      checkCurrency(currency, 'unsupported_currency');
      const { amount, max_amount } = recurringCharge;
      const terms = {
        amount,
        max_amount,
        ...definedIn(changes),
        schedule: toSchedule({ ...recurringCharge.schedule, ...definedIn(schedule) }, 'schedule'),
        method: await patchedMethod(books, recurringCharge.method, method),
      };
      checkMaxAmount(terms, 'max_amount');
      return update(books, recurringCharge, terms, account_id);
    },
  ),

  route(
    { verb: 'post', path: `${PATH}/{id}/cancel`, summary: 'Cancel a recurring charge' },
    async (books, { params }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      requireActive(recurringCharge);
      await completeRecurringCharge(books, recurringCharge, 'user_canceled');
      return recurringChargeResource(books.account, recurringCharge);
    },
  ),

  route({ verb: 'delete', path: `${PATH}/{id}`, summary: 'Delete a recurring charge' }, async (books, { params }) => {
    const recurringCharge = await recurringChargeFor(books, params.id);
    await deleteRecurringCharge(books, recurringCharge);
    return recurringChargeResource(books.account, recurringCharge);
  }),
];
