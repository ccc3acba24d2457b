// Turns the `method` of a request into what the engine stores.
import type { Books } from '../../accounts/books.js';
import { BillingError, type BillingCode } from '../../billing/errors.js';
import { merchantOf, splitList } from '../../billing/merchant.js';
import {
  PAYER_FIELDS,
  isExpired,
  toBank,
  toCard,
  type MethodType,
  type PaymentMethod,
} from '../../billing/payment-method.js';
import { rowId } from '../../billing/public-id.js';
import { accountIdFor } from '../../billing/resources.js';
import { savedMethods, tokens, type Problem, type Token } from '../../billing/tables.js';
import { passesLuhn } from '../../billing/test-numbers.js';
import { pick } from '../../values/collections.js';
import { MINUTE_MS } from '../../values/day.js';
import { Refusal, type FieldProblem } from '../http/field.js';
import { RestError, billingProblem, fieldProblem, notFound } from './errors.js';
import * as f from './fields.js';
import { bankFields, cardFields, stateProblems } from './method-fields.js';

export const TOKEN_LIFE_MS = 5 * MINUTE_MS;

export const methodTypeKind = f.oneOf('Type', ['card', 'bank']);
const typeOnly = f.object('Method', { type: f.required(methodTypeKind) });
const card = f.object('Method', cardFields);
const bank = f.object('Method', bankFields);

type Details = Record<string, unknown>;

/** An ID, or details that `readDetails` checks once the account is at hand. */
export const methodKind: f.RestKind<string | Details> = {
  label: 'Method',
  docs: () => ({
    anyOf: [
      { type: 'string', description: 'The ID of a token, a saved card or a saved bank' },
      ...[card, bank].map((kind) => ({ allOf: [typeOnly.docs(), kind.docs()] })),
    ],
  }),
  read: (value) => (typeof value === 'string' ? value : (f.asObject(value) ?? f.invalidValue('Method'))),
};

export const inContext = (prefix: string, problems: Problem[]): RestError =>
  new RestError(
    problems.map((problem) => (problem.context ? { ...problem, context: prefix + problem.context } : problem)),
  );

const problemsIn = (result: unknown): FieldProblem[] => (result instanceof Refusal ? (result.inner ?? []) : []);

/** The method, or its problems: those of its fields if there are any, and else that of its number. */
export function readDetails(books: Books, type: MethodType, details: Details): PaymentMethod | Problem[] {
  const fields = type === 'card' ? card.read(details) : bank.read(details);
  const problems = [...problemsIn(fields), ...stateProblems(details)];
  if (fields instanceof Refusal || problems.length > 0) return problems.map(fieldProblem);
  if ('routing_number' in fields) return toBank(books.account.salt, fields);

  const { card_type, ...cardDetails } = fields;
  if (!passesLuhn(fields.number)) return [billingProblem('card_number_invalid')];
  const method = toCard(books.account.salt, cardDetails);
  return card_type === undefined || card_type === method.card_type ? method : [billingProblem('card_number_incorrect')];
}

function unlessExpired(books: Books, method: PaymentMethod, code: BillingCode): PaymentMethod {
  if (isExpired(method, books.today)) throw new BillingError(code);
  return method;
}

export const stillValid = (books: Books, method: PaymentMethod): PaymentMethod =>
  unlessExpired(books, method, 'payment_method_expired');

/** @param prefix What the contexts of field errors begin with. */
export function methodFromDetails(books: Books, type: MethodType, details: Details, prefix: string): PaymentMethod {
  const method = readDetails(books, type, details);
  if (Array.isArray(method)) throw inContext(prefix, method);
  return unlessExpired(books, method, 'card_expired');
}

export async function findToken(books: Books, id: string): Promise<Token | undefined> {
  const token = await books.find(tokens, rowId(books.account, 'token', id));
  return token && books.now - token.created < TOKEN_LIFE_MS ? token : undefined;
}

export function spendToken(books: Books, token: Token, prefix: string): PaymentMethod {
  if (!token.method) throw inContext(prefix, token.problems);
  books.remove(tokens, token);
  return unlessExpired(books, token.method, 'card_expired');
}

function typeIn(details: Details): MethodType {
  const head = typeOnly.read(details);
  if (head instanceof Refusal) throw inContext('method.', problemsIn(head).map(fieldProblem));
  return head.type;
}

export async function resolveMethod(books: Books, given: string | Details | undefined): Promise<PaymentMethod> {
  if (given === undefined) throw new BillingError('no_payment_method');
  if (typeof given !== 'string') return methodFromDetails(books, typeIn(given), given, 'method.');
  const token = await findToken(books, given);
  if (token) return spendToken(books, token, 'method.');
  const saved = await books.find(savedMethods, rowId(books.account, 'saved_method', given));
  if (!saved) throw notFound('PaymentMethod', given);
  return stillValid(books, saved.method);
}

/** The numbers that stand in for the stored ones, which are gone, while the other fields are checked. */
const STAND_INS = { number: '4242424242424242', routing_number: '000000013', account_number: '0000' };

/** Whether the details have the stored method's masked number or none, as when a client sends back what it read. */
export function refersTo(stored: PaymentMethod | null, given: string | Details | undefined): given is Details {
  if (!stored || typeof given !== 'object' || typeIn(given) !== stored.type) return false;
  return Object.keys(STAND_INS).every((name) => given[name] == null || given[name] === (stored as Details)[name]);
}

/** The stored method with some fields changed, such as a new expiry alone. */
export function mergeMethod(books: Books, stored: PaymentMethod, changes: Details): PaymentMethod {
  const kept = stored.type === 'card' ? pick(stored, ['exp_month', 'exp_year']) : pick(stored, ['account_type']);
  const given = Object.fromEntries(
    Object.entries(changes).filter(([name, value]) => value !== null || !(name in kept)),
  );
  // The legacy API stores addresses that this one would refuse, so only what is sent is checked.
  const untouched = pick(
    stored,
    PAYER_FIELDS.filter((name) => !(name in given)),
  );
  const place = 'state' in given || 'country' in given ? pick(stored, ['state', 'country']) : {};
  const keepsNumber = refersTo(stored, changes);
  const details = { ...kept, ...place, ...given, ...(keepsNumber && { ...STAND_INS, card_type: undefined }) };
  const checked = { ...methodFromDetails(books, stored.type, details, 'method.'), ...untouched };
  if (!keepsNumber) return checked;
  const changed = pick(checked as Details, [...PAYER_FIELDS, ...Object.keys(kept)]);
  return { ...stored, ...changed };
}

/** A charge stores the processor's refusal of a routing number. Whatever only keeps the method refuses it at once. */
export function fitToKeep(method: PaymentMethod): PaymentMethod {
  if (method.behaviour?.decline === 'ach_invalid_routing_number') throw new BillingError(method.behaviour.decline);
  return method;
}

export function methodTypeOfAccount(books: Books, accountId: string): MethodType {
  const type = (['card', 'bank'] as const).find((each) => accountIdFor(books.account, each) === accountId);
  if (!type) throw notFound('Account', accountId);
  return type;
}

/** Checks that the merchant account, named or implied, can take the method. */
export async function checkAccount(books: Books, method: PaymentMethod, accountId: string | undefined): Promise<void> {
  if (accountId !== undefined && methodTypeOfAccount(books, accountId) !== method.type)
    throw new BillingError('incorrect_payment_type');
  const { required_payment_fields } = (await merchantOf(books))[`${method.type}_account`];
  const has = (name: string) =>
    name === 'cvv' ? method.type === 'bank' || method.has_cvv : (method as Details)[name] !== undefined;
  const missing = splitList(required_payment_fields).filter(
    (name) => [...PAYER_FIELDS, 'cvv'].includes(name) && !has(name),
  );
  if (missing.length === 0) return;
  throw inContext(
    'method.',
    missing.map((path) => fieldProblem({ path, code: 'not_blank', message: `The account requires ${path}` })),
  );
}
