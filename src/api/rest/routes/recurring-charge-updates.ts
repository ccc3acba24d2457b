import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import { requireActive, updateRecurringCharge, type Terms } from '../../../billing/recurring-charges.js';
import { recurringChargeResource } from '../../../billing/resources.js';
import type { RecurringCharge } from '../../../billing/tables.js';
import { refuseIfPayPalBills } from '../../../subscriptions/modern-rules.js';
import { definedIn } from '../../../values/collections.js';
import { invalid } from '../errors.js';
import * as f from '../fields.js';
import { recurringChargeFor } from '../lookup.js';
import { checkCurrency, methodTypeOfAccount } from '../merchant-accounts.js';
import { patchedMethod, replacedMethod } from '../methods/changes.js';
import { fitToKeep } from '../methods/details.js';
import { methodOrChanges } from '../methods/given.js';
import { missingAfter } from '../methods/required.js';
import { route } from '../route.js';
import {
  checkMaxAmount,
  description,
  maxAmount,
  maxOccurrences,
  partialSchedule,
  termFields,
  termsIn,
  toSchedule,
} from '../term-fields.js';

const endpoint = { path: '/recurring/charges/{id}', reply: 'RecurringCharge' } as const;

async function update(
  books: Books,
  recurringCharge: RecurringCharge,
  terms: Terms,
  accountId: string | undefined,
): Promise<object> {
  await refuseIfPayPalBills(books, recurringCharge);
  if (accountId !== undefined && methodTypeOfAccount(books, accountId) !== recurringCharge.method_type) {
    throw invalid('account_id', 'invalid', 'The account of a recurring charge cannot be changed');
  }
  if (terms.method && terms.method !== recurringCharge.method) {
    if (terms.method.type !== recurringCharge.method_type) throw new BillingError('incorrect_payment_type');
    fitToKeep(terms.method);
  }
  await updateRecurringCharge(books, recurringCharge, terms);
  return recurringChargeResource(books.account, recurringCharge);
}

export const recurringChargeUpdateRoutes = [
  route(
    {
      ...endpoint,
      verb: 'put',
      summary: 'Replace a recurring charge',
      body: { ...termFields, method: f.optional(methodOrChanges) },
      needsOneOf: [['method']],
      moreProblems: missingAfter('put'),
    },
    async (books, { params, body }) => {
      const recurringCharge = await recurringChargeFor(books, params.id);
      requireActive(recurringCharge);
      const terms = { ...termsIn(body), method: await replacedMethod(books, recurringCharge.method, body.method) };
      return update(books, recurringCharge, terms, body.account_id);
    },
  ),

  route(
    {
      ...endpoint,
      verb: 'patch',
      summary: 'Change some fields of a recurring charge',
      moreProblems: missingAfter('patch'),
      body: {
        amount: f.optional(f.amount),
        schedule: f.optional(partialSchedule),
        currency: f.optional(f.currency),
        description: f.clearable(description),
        reference: f.clearable(f.reference),
        data: f.clearable(f.data),
        max_occurrences: f.clearable(maxOccurrences),
        max_amount: f.clearable(maxAmount),
        method: f.optional(methodOrChanges),
        account_id: f.optional(f.accountId),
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
];
