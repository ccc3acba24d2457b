// The `method` of a request: the ID of a token or a saved method, or details with a `type`.
import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import type { MethodType, PaymentMethod } from '../../../billing/payment-method.js';
import { rowId } from '../../../billing/public-id.js';
import { savedMethods } from '../../../billing/tables.js';
import { Refusal } from '../../http/field.js';
import { notFound } from '../errors.js';
import * as f from '../fields.js';
import { DETAIL_KINDS, methodFromDetails, readFields, unlessExpired, type Details } from './details.js';
import { findToken, spendToken } from './tokens.js';

export type GivenMethod = string | (Details & { type: MethodType });

export const methodTypeKind = f.oneOf('Type', ['card', 'bank']);
const typeOnly = f.object('Method', { type: f.required(methodTypeKind) });

function docsOf(type: MethodType, isWhole: boolean) {
  const { properties, required } = DETAIL_KINDS[type].docs() as { properties: object; required: string[] };
  return {
    type: 'object',
    properties: { type: { type: 'string', const: type }, ...properties },
    required: ['type', ...(isWhole ? required : [])],
  };
}

const docs = (isWhole: boolean) => () => ({
  anyOf: [
    { type: 'string', description: 'The ID of a token, a saved card or a saved bank' },
    docsOf('card', isWhole),
    docsOf('bank', isWhole),
  ],
});

/** A client may send a whole token or saved method where its ID would do. */
const isResource = (details: Details): details is { id: string } =>
  typeof details.id === 'string' && !/^[\d\s-]+$/.test(f.asText(details.number ?? details.account_number) ?? '');

/** For an update, whose details can only be checked against the stored method. */
export const methodOrChanges: f.RestKind<GivenMethod> = {
  label: 'Method',
  docs: docs(false),
  read(value) {
    if (typeof value === 'string') return value;
    const details = f.asObject(value);
    if (!details) return f.invalidValue('Method');
    if (isResource(details)) return details.id;
    const head = typeOnly.read(details);
    return head instanceof Refusal ? head : { ...(details as Details), ...head };
  },
};

/** Its fields are checked along with the request's others, so that one reply lists every mistake. */
export const wholeMethod: f.RestKind<GivenMethod> = {
  label: 'Method',
  docs: docs(true),
  read(value) {
    const given = methodOrChanges.read(value);
    if (typeof given === 'string' || given instanceof Refusal) return given;
    const fields = readFields(given.type, given);
    return fields instanceof Refusal ? fields : given;
  },
};

export async function resolveMethod(books: Books, given: GivenMethod | undefined): Promise<PaymentMethod> {
  if (given === undefined) throw new BillingError('no_payment_method');
  if (typeof given !== 'string') return methodFromDetails(books, given.type, given, 'method.');
  const token = await findToken(books, given);
  if (token) return spendToken(books, token, 'method.');
  const saved = await books.find(savedMethods, rowId(books.account, 'saved_method', given));
  if (!saved) throw notFound('PaymentMethod', given);
  return unlessExpired(books, saved.method, 'payment_method_expired');
}
