// Whether one of the merchant's two accounts can take a payment.
import type { Books } from '../../accounts/books.js';
import { BillingError } from '../../billing/errors.js';
import { merchantOf, splitList } from '../../billing/merchant.js';
import { PAYER_FIELDS, methodType, type MethodType, type PaymentMethod } from '../../billing/payment-method.js';
import { CURRENCY, accountIdFor } from '../../billing/resources.js';
import { RestError, fieldProblem, notFound } from './errors.js';
import { blank } from './fields.js';
import { cardKinds, payerKinds } from './methods/fields.js';

export function methodTypeOfAccount(books: Books, accountId: string): MethodType {
  const type = methodType.options.find((each) => accountIdFor(books.account, each) === accountId);
  if (!type) throw notFound('Account', accountId);
  return type;
}

export function checkCurrency(currency: string | undefined, code: 'unsupported_currency' | 'currency_mismatch'): void {
  if (currency !== undefined && currency.toUpperCase() !== CURRENCY) throw new BillingError(code);
}

/** The fields that an account may require and the method lacks, each with its label. */
function absentFrom(method: PaymentMethod): [name: string, label: string][] {
  const absent = PAYER_FIELDS.filter((name) => method[name] === undefined);
  const labelled = absent.map((name): [string, string] => [name, payerKinds[name].label]);
  return method.type === 'card' && !method.has_cvv ? [['cvv', cardKinds.cvv.label], ...labelled] : labelled;
}

/** @param accountId Without one, the account is that of the method's type. */
export async function checkAccount(books: Books, method: PaymentMethod, accountId?: string): Promise<void> {
  if (accountId !== undefined && methodTypeOfAccount(books, accountId) !== method.type) {
    throw new BillingError('incorrect_payment_type');
  }
  const required = splitList((await merchantOf(books))[`${method.type}_account`].required_payment_fields);
  const problems = absentFrom(method)
    .filter(([name]) => required.includes(name))
    .map(([name, label]) => fieldProblem({ path: `method.${name}`, ...blank(label) }));
  if (problems.length > 0) throw new RestError(problems);
}
