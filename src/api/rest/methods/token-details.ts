// Making a token never fails on bad details. They are tidied, and their errors come when it is used.
import type { Books } from '../../../accounts/books.js';
import { PAYER_FIELDS, cardTypeOf, mask, maskRoutingNumber, type MethodType } from '../../../billing/payment-method.js';
import { methodResource } from '../../../billing/resources.js';
import type { SavedMethod, Token } from '../../../billing/tables.js';
import { definedIn } from '../../../values/collections.js';
import { Refusal } from '../../http/field.js';
import { HIDDEN } from '../../http/mask.js';
import { fieldProblem, problemsOf } from '../errors.js';
import * as f from '../fields.js';
import { isAsStored, merged } from './changes.js';
import { readDetails, type Details } from './details.js';
import { bankFields, cardFields, isCountry, labelFields, withoutSeparators } from './fields.js';
import { methodTypeKind } from './given.js';

type Texts = Record<string, string | undefined>;
type Contents = Pick<Token, 'shown' | 'method' | 'problems' | 'reference' | 'description'>;

const FIELDS = { card: cardFields, bank: bankFields };

const cutTo = (length: number) => (text: string) => [...text].slice(0, length).join('');
const ifNumeric = (text: string) => (/^\s*-?\d{1,9}\s*$/.test(text) ? text.trim() : undefined);

const TIDY: Record<string, (text: string) => string | undefined> = {
  name: cutTo(64),
  address1: cutTo(64),
  address2: cutTo(64),
  city: cutTo(64),
  cvv: cutTo(4),
  number: (text) => withoutSeparators(text).slice(0, 19),
  postal_code: (text) => text.replace(/[^a-z\d -]/gi, '').slice(0, 10),
  country: (text) => (isCountry(text) ? text : undefined),
  exp_month: ifNumeric,
  exp_year: ifNumeric,
  reference: cutTo(64),
  description: cutTo(64),
};

function tidied(sent: Details, fields: object): Texts {
  const entries = Object.keys(fields).map((name) => {
    const text = f.asText(sent[name]);
    return [name, (text && (TIDY[name] ?? cutTo(256))(text)) || undefined];
  });
  return Object.fromEntries(entries) as Texts;
}

function maskedDetails(
  type: MethodType,
  { number, routing_number, account_number, exp_month, exp_year, ...rest }: Texts,
) {
  return definedIn({
    type,
    ...rest,
    number: number && mask(number),
    card_type: number && cardTypeOf(number),
    exp_month: exp_month && Number(exp_month),
    exp_year: exp_year && Number(exp_year),
    routing_number: routing_number && maskRoutingNumber(routing_number),
    account_number: account_number && mask(account_number),
  });
}

export function tokenFromDetails(books: Books, sent: Details): Contents {
  const implied = sent.routing_number || sent.account_number ? 'bank' : 'card';
  const stated = f.isUnset(sent.type) ? implied : methodTypeKind.read(sent.type);
  const type = stated instanceof Refusal ? implied : stated;
  const details = tidied(sent, FIELDS[type]);
  const { reference = null, description = null } = tidied(sent, labelFields);
  const result =
    stated instanceof Refusal ? [fieldProblem({ path: 'type', ...stated })] : readDetails(books, type, details);
  const [method, problems] = Array.isArray(result) ? [null, result] : [result, []];
  const shown = { ...(method ? methodResource(method) : maskedDetails(type, details)), cvv: details.cvv && HIDDEN };
  return { shown, method, problems, reference, description };
}

/** A field that is sent takes the saved one's place, and an empty string clears an optional one. */
export function tokenFromSaved(books: Books, saved: SavedMethod, sent: Details): Contents {
  const stored = saved.method;
  const labelFor = (name: keyof typeof labelFields) =>
    sent[name] === '' ? null : (tidied(sent, labelFields)[name] ?? saved[name]);
  const labels = { reference: labelFor('reference'), description: labelFor('description') };
  const cleared = PAYER_FIELDS.filter((name) => sent[name] === '').map((name) => [name, null] as const);
  const changed = Object.entries(tidied(sent, FIELDS[stored.type])).filter(
    ([name, text]) => text !== undefined && !isAsStored(stored, name, text),
  );
  try {
    const method = merged(books, stored, Object.fromEntries<unknown>([...cleared, ...changed]), '');
    return { ...labels, shown: methodResource(method), method, problems: [] };
  } catch (error) {
    const { cvv, ...given } = Object.fromEntries(changed);
    const kept = Object.entries(methodResource(stored)).filter(([name]) => name !== 'fingerprint' && sent[name] !== '');
    const shown = { ...Object.fromEntries(kept), ...maskedDetails(stored.type, given) };
    return { ...labels, shown, method: null, problems: problemsOf(error) };
  }
}
