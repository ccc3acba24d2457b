// What an update makes of a stored method. Its full number is gone, so clients send it back masked.
import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import { PAYER_FIELDS, type PaymentMethod } from '../../../billing/payment-method.js';
import { methodResource } from '../../../billing/resources.js';
import { definedIn, pick } from '../../../values/collections.js';
import { Refusal } from '../../http/field.js';
import { fieldProblem, inContext } from '../errors.js';
import * as f from '../fields.js';
import { methodFromDetails, problemsIn, unlessExpired, type Details } from './details.js';
import { bankKinds, cardKinds, payerFieldsAs, stateProblems } from './fields.js';
import { MethodId, resolveMethod, type GivenDetails, type GivenMethod } from './given.js';

const payerChanges = payerFieldsAs(f.clearable);

const CHANGE_KINDS = {
  card: f.object('Method', {
    exp_month: f.optional(cardKinds.exp_month),
    exp_year: f.optional(cardKinds.exp_year),
    cvv: f.optional(cardKinds.cvv),
    ...payerChanges,
  }),
  bank: f.object('Method', { account_type: f.optional(bankKinds.account_type), ...payerChanges }),
};

export const NUMBER_FIELDS = { card: ['number'], bank: ['routing_number', 'account_number'] };
export const NO_PAYER = payerFieldsAs(() => null);

export const isAsStored = (stored: PaymentMethod, name: string, value: unknown) =>
  (value ?? undefined) === (methodResource(stored) as Details)[name];

/** Only what differs is checked, since the legacy API stores addresses that this one would refuse. */
function edited(books: Books, stored: PaymentMethod, sent: Details, prefix: string): PaymentMethod {
  const differences = Object.entries(sent).filter(([name, value]) => !isAsStored(stored, name, value));
  const result = CHANGE_KINDS[stored.type].read(Object.fromEntries(differences));
  if (result instanceof Refusal) throw inContext(prefix, problemsIn(result).map(fieldProblem));

  const { cvv, ...changes } = definedIn<Details>(result);
  if (cvv !== undefined) changes.has_cvv = true;
  if (Object.keys(changes).length === 0) return stored;
  const members = Object.entries<unknown>({ ...stored, ...changes }).filter(([, value]) => value !== null);
  const method = Object.fromEntries(members) as PaymentMethod;

  const problems = 'state' in changes || 'country' in changes ? stateProblems(method) : [];
  if (problems.length > 0) throw inContext(prefix, problems.map(fieldProblem));
  return 'exp_month' in changes || 'exp_year' in changes ? unlessExpired(books, method, 'card_expired') : method;
}

/** A card that keeps its number keeps its brand. */
function withSameNumber(method: PaymentMethod, { card_type }: Details): PaymentMethod {
  const isOtherBrand =
    method.type === 'card' && !f.isUnset(card_type) && cardKinds.card_type.read(card_type) !== method.card_type;
  if (isOtherBrand) throw new BillingError('card_number_incorrect');
  return method;
}

/** A routing number that comes back masked, or not at all, stands for the stored one. */
function withRoutingNumber<T extends Details>(stored: PaymentMethod, sent: T): T {
  const isKept = f.isUnset(sent.routing_number) || isAsStored(stored, 'routing_number', sent.routing_number);
  return stored.type === 'bank' && isKept ? { ...sent, routing_number: stored.routing_number } : sent;
}

export const isOfSameType = (stored: PaymentMethod, given: GivenMethod | undefined): given is GivenDetails =>
  !(given instanceof MethodId) && given?.type === stored.type;

/** The details leave the number out, or repeat it as it is shown. */
export const keepsNumber = (stored: PaymentMethod, sent: Details): boolean =>
  NUMBER_FIELDS[stored.type].every((name) => f.isUnset(sent[name]) || isAsStored(stored, name, sent[name]));

/** For a PUT, where a field that is left out is unset. */
export async function replacedMethod(
  books: Books,
  stored: PaymentMethod | null,
  given: GivenMethod | undefined,
): Promise<PaymentMethod | null> {
  // A legacy subscription that is free or offline has no method to send back.
  if (!stored) return given === undefined ? null : resolveMethod(books, given);
  if (!isOfSameType(stored, given)) return resolveMethod(books, given);
  return NUMBER_FIELDS[stored.type].every((name) => isAsStored(stored, name, given[name]))
    ? withSameNumber(edited(books, stored, { ...NO_PAYER, ...given }, 'method.'), given)
    : resolveMethod(books, withRoutingNumber(stored, given));
}

/** For a PATCH, where details of the same type merge into the stored ones. */
export async function patchedMethod(
  books: Books,
  stored: PaymentMethod | null,
  given: GivenMethod | undefined,
): Promise<PaymentMethod | null> {
  if (given === undefined) return stored;
  return stored && isOfSameType(stored, given) ? merged(books, stored, given, 'method.') : resolveMethod(books, given);
}

/** @param prefix What the contexts of field errors begin with. */
export function merged(books: Books, stored: PaymentMethod, sent: Details, prefix: string): PaymentMethod {
  const method = edited(books, stored, sent, prefix);
  if (keepsNumber(stored, sent)) return withSameNumber(method, sent);
  const details = {
    ...method,
    ...NO_PAYER,
    ...pick(withRoutingNumber(stored, sent), [...NUMBER_FIELDS[stored.type], 'cvv', 'card_type']),
  };
  return { ...methodFromDetails(books, stored.type, details, prefix), ...pick(method, PAYER_FIELDS) };
}
