// The `method` of a request: the ID of a token or a saved method, or details with a `type`.
import type { Books } from '../../../accounts/books.js';
import { BillingError } from '../../../billing/errors.js';
import type { MethodType, PaymentMethod } from '../../../billing/payment-method.js';
import { savedMethods, type SavedMethod } from '../../../billing/tables.js';
import { Refusal } from '../../http/field.js';
import * as f from '../fields.js';
import { rowFor } from '../lookup.js';
import { DETAIL_KINDS, methodFromDetails, readFields, unlessExpired, type Details } from './details.js';
import { findToken, spendToken } from './tokens.js';

export class MethodId {
  /** @param type What the request says that it is, if anything. */
  constructor(
    readonly id: string,
    readonly type?: MethodType,
  ) {}
}

export type GivenDetails = Details & { type: MethodType };
export type GivenMethod = MethodId | GivenDetails;

export const methodTypeKind = f.oneOf('Type', ['card', 'bank']);
export const tokenIdKind = f.text('Token', 64);
const typeOnly = f.object('Method', { type: f.required(methodTypeKind) });
const byTokenId = f.object('Method', { type: f.optional(methodTypeKind), token_id: f.required(tokenIdKind) });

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
    byTokenId.docs(),
    {
      type: 'object',
      description: 'A whole token or saved method',
      properties: { id: { type: 'string' } },
      required: ['id'],
    },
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
    if (typeof value === 'string') return new MethodId(value);
    const details = f.asObject(value);
    if (!details) return f.invalidValue('Method');
    if (!f.isUnset(details.token_id)) {
      const named = byTokenId.read(details);
      return named instanceof Refusal ? named : new MethodId(named.token_id, named.type);
    }
    if (isResource(details)) return new MethodId(details.id);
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
    if (given instanceof MethodId || given instanceof Refusal) return given;
    const fields = readFields(given.type, given);
    return fields instanceof Refusal ? fields : given;
  },
};

export const savedMethodFor = (books: Books, id: string): Promise<SavedMethod> =>
  rowFor(books, { table: savedMethods, kind: 'saved_method', type: 'PaymentMethod' }, id);

export async function resolveMethod(books: Books, given: GivenMethod | undefined): Promise<PaymentMethod> {
  if (given === undefined) throw new BillingError('no_payment_method');
  if (!(given instanceof MethodId)) return methodFromDetails(books, given.type, given, 'method.');
  const token = await findToken(books, given.id);
  const method = token
    ? spendToken(books, token, 'method.')
    : unlessExpired(books, (await savedMethodFor(books, given.id)).method, 'payment_method_expired');
  if (given.type && given.type !== method.type) throw new BillingError('incorrect_payment_type');
  return method;
}
