import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import { pendingOf } from '../../../billing/pending-occurrence.js';
import {
  completeRecurringCharge,
  deleteRecurringCharge,
  firstDateOf,
  openRecurringCharge,
  requireActive,
  type Terms,
} from '../../../billing/recurring-charges.js';
import { occurrenceResource, recurringChargeResource } from '../../../billing/resources.js';
import { recurringCharges } from '../../../billing/tables.js';
import { definedIn } from '../../../values/collections.js';
import * as f from '../fields.js';
import { pageFields, pageOf } from '../lists.js';
import { chargeFor, recurringChargeFor } from '../lookup.js';
import { checkAccount, methodTypeOfAccount } from '../merchant-accounts.js';
import { fitToKeep, unlessExpired } from '../methods/details.js';
import { resolveMethod, wholeMethod } from '../methods/given.js';
import { missingFromCharge, missingFromRequest } from '../methods/required.js';
import { REPLY_SCHEMAS } from '../reply-schemas.js';
import { route } from '../route.js';
import { termFields, termsIn } from '../term-fields.js';

async function create(books: Books, terms: Terms): Promise<object> {
  const recurringCharge = await openRecurringCharge(books, terms, firstDateOf(terms, books.today));
  const pending = await pendingOf(books, recurringCharge);
  const occurrences = pending && [occurrenceResource(books.account, pending, [])];
  return { ...recurringChargeResource(books.account, recurringCharge), occurrences };
}

const PATH = '/recurring/charges';
const reply = 'RecurringCharge';

export const recurringChargeRoutes = [
  route(
    {
      verb: 'post',
      path: PATH,
      summary: 'Create a recurring charge',
      body: { ...termFields, method: f.optional(wholeMethod) },
      needsOneOf: [['method']],
      moreProblems: missingFromRequest,
      reply,
    },
    async (books, { body }) => {
      const terms = termsIn(body);
      const method = fitToKeep(await resolveMethod(books, body.method));
      checkAccount(books, method, body.account_id);
      return create(books, { ...terms, method });
    },
  ),

  route(
    {
      verb: 'post',
      path: '/charges/{id}/schedule',
      summary: "Create a recurring charge with a charge's payment method",
      body: termFields,
      moreProblems: missingFromCharge,
      reply,
    },
    async (books, { params, body }) => {
      const { status, method } = await chargeFor(books, params.id);
      if (status === 'FAILED') throw new BillingError('not_valid_for_transaction_status');
      if (!method) throw new BillingError('no_payment_method');
      checkAccount(books, unlessExpired(books, method, 'payment_method_expired'), body.account_id);
      return create(books, { ...termsIn(body), method });
    },
  ),

  route(
    {
      verb: 'get',
      path: PATH,
      summary: 'List recurring charges',
      reply: 'RecurringChargePage',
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
        shape: REPLY_SCHEMAS.RecurringCharge,
        sortedBySql: ['modified', 'amount', 'status', 'reference', 'description', 'total_occurrences'],
        show: (rows) => rows.map((row) => recurringChargeResource(books.account, row)),
      });
    },
  ),

  route({ verb: 'get', path: `${PATH}/{id}`, summary: 'Get a recurring charge', reply }, async (books, { params }) =>
    recurringChargeResource(books.account, await recurringChargeFor(books, params.id)),
  ),

  route(
    { verb: 'post', path: `${PATH}/{id}/cancel`, summary: 'Cancel a recurring charge', reply },
    async (books, { params }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      requireActive(recurringCharge);
      await completeRecurringCharge(books, recurringCharge, 'user_canceled');
      return recurringChargeResource(books.account, recurringCharge);
    },
  ),

  route(
    { verb: 'delete', path: `${PATH}/{id}`, summary: 'Delete a recurring charge', reply },
    async (books, { params }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      await deleteRecurringCharge(books, recurringCharge);
      return recurringChargeResource(books.account, recurringCharge);
    },
  ),
];
