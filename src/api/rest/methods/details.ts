// Checks the details of a card or a bank account, and turns them into what the engine stores.
import type { Books } from '../../../accounts/books.js';
import { BillingError, type BillingCode } from '../../../billing/errors.js';
import { isExpired, toBank, toCard, type MethodType, type PaymentMethod } from '../../../billing/payment-method.js';
import type { Problem } from '../../../billing/tables.js';
import { passesLuhn } from '../../../billing/test-numbers.js';
import { Refusal, type FieldProblem } from '../../http/field.js';
import { billingProblem, fieldProblem, inContext } from '../errors.js';
import * as f from '../fields.js';
import { bankFields, cardFields, stateProblems } from './fields.js';

export type Details = Record<string, unknown>;

export const DETAIL_KINDS = { card: f.object('Method', cardFields), bank: f.object('Method', bankFields) };

export const problemsIn = (result: unknown): FieldProblem[] => (result instanceof Refusal ? (result.inner ?? []) : []);

export function readFields(type: MethodType, details: Details) {
  const fields = DETAIL_KINDS[type].read(details);
  const problems = [...problemsIn(fields), ...stateProblems(details)];
  return problems.length > 0 ? new Refusal('invalid', 'Method is invalid', problems) : fields;
}

/** The method, or its problems: those of its fields if there are any, and else that of its number. */
export function readDetails(books: Books, type: MethodType, details: Details): PaymentMethod | Problem[] {
  const fields = readFields(type, details);
  if (fields instanceof Refusal) return problemsIn(fields).map(fieldProblem);
  if ('routing_number' in fields) return toBank(books.account.salt, fields);

  const { card_type, ...cardDetails } = fields;
  if (!passesLuhn(fields.number)) return [billingProblem('card_number_invalid')];
  const method = toCard(books.account.salt, cardDetails);
  return card_type === undefined || card_type === method.card_type ? method : [billingProblem('card_number_incorrect')];
}

export function unlessExpired(books: Books, method: PaymentMethod, code: BillingCode): PaymentMethod {
  if (isExpired(method, books.today)) throw new BillingError(code);
  return method;
}

/** @param prefix What the contexts of field errors begin with. */
export function methodFromDetails(books: Books, type: MethodType, details: Details, prefix: string): PaymentMethod {
  const method = readDetails(books, type, details);
  if (Array.isArray(method)) throw inContext(prefix, method);
  return unlessExpired(books, method, 'card_expired');
}

/** A charge stores the processor's refusal of a routing number. Whatever only keeps the method refuses it at once. */
export function fitToKeep(method: PaymentMethod): PaymentMethod {
  if (method.behaviour?.decline === 'ach_invalid_routing_number') throw new BillingError(method.behaviour.decline);
  return method;
}
