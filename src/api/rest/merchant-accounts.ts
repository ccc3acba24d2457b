// Whether one of the merchant's two accounts can take a payment.
import type { Books } from '../../accounts/books.js';
import { BillingError } from '../../billing/errors.js';
import { methodType, type MethodType, type PaymentMethod } from '../../billing/payment-method.js';
import { CURRENCY, accountIdFor } from '../../billing/resources.js';
import { notFound } from './errors.js';

export function methodTypeOfAccount(books: Books, accountId: string): MethodType {
  const type = methodType.options.find((each) => accountIdFor(books.account, each) === accountId);
  if (!type) throw notFound('Account', accountId);
  return type;
}

export function checkCurrency(currency: string | undefined, code: 'unsupported_currency' | 'currency_mismatch'): void {
  if (currency !== undefined && currency.toUpperCase() !== CURRENCY) throw new BillingError(code);
}

/** @param accountId Without one, the account is that of the method's type. */
export function checkAccount(books: Books, method: PaymentMethod, accountId: string | undefined): void {
  if (accountId !== undefined && methodTypeOfAccount(books, accountId) !== method.type) {
    throw new BillingError('incorrect_payment_type');
  }
}
