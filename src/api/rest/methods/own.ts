import type { Books } from '../../../accounts/books.js';
import type { PaymentMethod } from '../../../billing/payment-method.js';
import { pick } from '../../../values/collections.js';
import * as f from '../fields.js';
import { NO_PAYER, NUMBER_FIELDS, isAsStored, isOfSameType } from './changes.js';
import { readDetails } from './details.js';
import { MethodId, savedMethodFor, type GivenMethod } from './given.js';
import { findToken } from './tokens.js';

/** Whether a request names the very card or bank account that is stored. It spends no token. */
export async function isSameMethod(books: Books, stored: PaymentMethod | null, given: GivenMethod): Promise<boolean> {
  if (!stored) return false;
  if (given instanceof MethodId) {
    const { method } = (await findToken(books, given.id)) ?? (await savedMethodFor(books, given.id));
    return method?.fingerprint === stored.fingerprint;
  }
  if (!isOfSameType(stored, given)) return false;
  const numberFields = NUMBER_FIELDS[stored.type];
  if (numberFields.every((name) => isAsStored(stored, name, given[name])))
    return f.isUnset(given.fingerprint) || given.fingerprint === stored.fingerprint;
  const method = readDetails(books, stored.type, { ...stored, ...NO_PAYER, ...pick(given, numberFields) });
  return !Array.isArray(method) && method.fingerprint === stored.fingerprint;
}
