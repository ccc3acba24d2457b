// An account's `required_payment_fields`: which of them a request's method lacks.
import type { Books } from '../../../accounts/books.js';
import { merchantOf, splitList } from '../../../billing/merchant.js';
import { PAYER_FIELDS, type MethodType, type PaymentMethod } from '../../../billing/payment-method.js';
import { rowId } from '../../../billing/public-id.js';
import { recurringCharges, savedMethods, transactions, type Problem } from '../../../billing/tables.js';
import { Refusal } from '../../http/field.js';
import { HIDDEN } from '../../http/mask.js';
import { fieldProblem } from '../errors.js';
import * as f from '../fields.js';
import type { Route } from '../route.js';
import { NO_PAYER, isAsStored, isOfSameType, keepsNumber } from './changes.js';
import type { Details } from './details.js';
import { bankKinds, cardKinds, payerKinds } from './fields.js';
import { MethodId, methodOrChanges, type GivenDetails, type GivenMethod } from './given.js';
import { findToken } from './tokens.js';

const KINDS = { ...payerKinds, ...cardKinds, ...bankKinds };

const OF_PAYER = PAYER_FIELDS.filter((name) => name !== 'address2');

export const REQUIRABLE: Record<MethodType, (keyof typeof KINDS)[]> = {
  card: ['cvv', 'card_type', ...OF_PAYER],
  bank: OF_PAYER,
};

type Check = NonNullable<Route['moreProblems']>;

async function missingFrom(books: Books, details: GivenDetails | undefined): Promise<Problem[]> {
  if (!details) return [];
  const required = splitList((await merchantOf(books))[`${details.type}_account`].required_payment_fields);
  return REQUIRABLE[details.type]
    .filter((name) => required.includes(name) && f.isUnset(details[name]))
    .map((name) => fieldProblem({ path: `method.${name}`, ...f.blank(KINDS[name].label) }));
}

const detailsOf = (method: PaymentMethod): GivenDetails => ({
  ...method,
  cvv: method.type === 'card' && method.has_cvv ? HIDDEN : undefined,
});

/** Here and below, what cannot be read or found is left for the handler to refuse. */
function givenIn(sent: Details): GivenMethod | undefined {
  const given = f.isUnset(sent.method) ? undefined : methodOrChanges.read(sent.method);
  return given instanceof Refusal ? undefined : given;
}

async function detailsFor(books: Books, given: GivenMethod | undefined): Promise<GivenDetails | undefined> {
  if (!(given instanceof MethodId)) return given;
  const token = await findToken(books, given.id);
  const { method } = token ?? (await books.find(savedMethods, rowId(books.account, 'saved_method', given.id))) ?? {};
  return method ? detailsOf(method) : (token?.shown as GivenDetails | undefined);
}

export const missingFromRequest: Check = async (books, { sent }) =>
  missingFrom(books, await detailsFor(books, givenIn(sent)));

export const missingFromCharge: Check = async (books, { params }) => {
  const charge = await books.find(transactions, rowId(books.account, 'transaction', params.id));
  return charge?.type === 'CHARGE' && charge.status !== 'FAILED' && charge.method
    ? missingFrom(books, detailsOf(charge.method))
    : [];
};

/** A method that an update leaves as it is need not meet rules that came after it. */
export const missingAfter =
  (verb: 'put' | 'patch'): Check =>
  async (books, { params, sent }) => {
    const recurringCharge = await books.find(recurringCharges, rowId(books.account, 'recurring_charge', params.id));
    if (recurringCharge?.status !== 'ACTIVE') return [];
    const [stored, given] = [recurringCharge.method, givenIn(sent)];
    if (!stored || !isOfSameType(stored, given)) return missingFrom(books, await detailsFor(books, given));

    const changes: Details = { ...(verb === 'put' && NO_PAYER), ...given };
    if (!keepsNumber(stored, given))
      return missingFrom(books, { ...stored, card_type: undefined, ...changes, type: stored.type });
    const differences = Object.entries(changes).filter(
      ([name, value]) => name in KINDS && (name in payerKinds || !f.isUnset(value)) && !isAsStored(stored, name, value),
    );
    return differences.length > 0
      ? missingFrom(books, { ...detailsOf(stored), ...Object.fromEntries(differences) })
      : [];
  };
