// The types of the legacy API's fields, each with the error code that it is refused with.
import { z } from 'zod';
import { fullYear } from '../../billing/payment-method.js';
import { MAX_INTERVAL_DELAY } from '../../billing/schedule.js';
import type { ErrorCode } from '../../subscriptions/errors.js';
import { parseDay } from '../../values/day.js';
import { parseMoney } from '../../values/money.js';
import { countryCode } from '../../values/places.js';
import { MAX_TEXT_LENGTH, isHttpUrl, isLongerThan, quote } from '../../values/text.js';
import { Refusal, field, jsonSchemaOf, readWith, type Kind } from '../http/field.js';
import { parseLooseDate } from './loose-date.js';
import { isTree } from './wire/tree.js';

const MAX_ID = 2_147_483_647;

interface LegacyKind<T> extends Kind<T> {
  /** The error for a value that is missing, unless the method has its own. */
  code: ErrorCode;
  /** Whether the value counts as absent. */
  isBlank(value: unknown): boolean;
}

const isEmptyText = (value: unknown) => value === undefined || value === '';
const isEmptyNode = (value: unknown): boolean =>
  isEmptyText(value) || (isTree(value) && Object.values(value).every(isEmptyNode));

export const required = <T>(kind: LegacyKind<T>, missingCode = kind.code) =>
  field(kind, (value) => (kind.isBlank(value) ? new Refusal(missingCode, 'is required.') : kind.read(value)));

export const optional = <T>(kind: LegacyKind<T>) =>
  field(kind, (value) => (kind.isBlank(value) ? undefined : kind.read(value))).optional();

/** In an update, an empty value clears the text. */
export const clearable = (kind: LegacyKind<string>) =>
  field(kind, (value) => (value === '' ? '' : kind.read(value))).optional();

export function kindOf<T>(
  code: ErrorCode,
  expected: string,
  parse: (text: string) => T | undefined,
  { maxLength = MAX_TEXT_LENGTH, isSecret = false } = {},
): LegacyKind<T> {
  return {
    code,
    isBlank: isEmptyText,
    docs: () => ({ type: 'string', description: expected, maxLength }),
    read(value) {
      if (Array.isArray(value)) return new Refusal(1000, 'was sent more than once.');
      if (typeof value !== 'string') return new Refusal(code, `must be ${expected}, and not a node with fields.`);
      if (isLongerThan(value, maxLength))
        return new Refusal(1000, `is longer than the limit of ${maxLength} characters.`);
      return parse(value) ?? new Refusal(code, `must be ${expected}${isSecret ? '' : `, not ${quote(value)}`}.`);
    },
  };
}

export function node<Shape extends z.ZodRawShape>(
  code: ErrorCode,
  shape: Shape,
): LegacyKind<z.output<z.ZodObject<Shape>>> {
  const schema = z.object(shape);
  return {
    code,
    isBlank: isEmptyNode,
    docs: () => jsonSchemaOf(schema),
    read: (value) => (isTree(value) ? readWith(schema, value) : new Refusal(code, 'must be one node with fields.')),
  };
}

function wholeNumber(text: string, min: number, max: number): number | undefined {
  const number = /^\+?\d+(\.0*)?$/.test(text) ? Number(text) : NaN;
  return number >= min && number <= max ? number : undefined;
}

const whole = (code: ErrorCode, min: number, max: number) =>
  kindOf(code, `a whole number from ${min} to ${max}`, (text) => wholeNumber(text, min, max));

export const oneOf = <const T extends string>(code: ErrorCode, choices: readonly T[]) =>
  kindOf(code, `one of ${choices.join(', ')}`, (text) => choices.find((choice) => choice === text.toLowerCase()));

/** @param code What the method answers to an ID that does not exist. */
export const id = (code: ErrorCode) => kindOf(code, 'an ID', (text) => wholeNumber(text, 1, MAX_ID));

/** PHP clients send 0 for "none". */
export const optionalId = (code: ErrorCode) =>
  field(id(code), (value) => (isEmptyText(value) || value === '0' ? undefined : id(code).read(value))).optional();

/** In a filter, what is not an ID matches nothing. */
export const idFilter = optional(kindOf(1000, 'an ID', (text) => wholeNumber(text, 1, MAX_ID) ?? 0));

const FLAGS = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
]);

const LOOSE_DATE = 'a real date, such as 2030-02-25, 02/25/2030 (month first) or 25.02.2030';

export const text = kindOf(1000, 'text', (value) => value);
export const flag = kindOf(1000, '0 or 1', (value) => FLAGS.get(value.toLowerCase()));
export const money = kindOf(5009, 'an amount from 0 to 99999999.99, such as 9.99', parseMoney);
export const interval = whole(5011, 1, MAX_INTERVAL_DELAY);
export const freeTrial = whole(7002, 0, MAX_INTERVAL_DELAY);
export const occurrences = whole(7003, 0, MAX_ID);
export const strictDate = kindOf(5007, 'a real date as YYYY-MM-DD', parseDay);
export const looseDate = kindOf(5007, LOOSE_DATE, parseLooseDate);
export const looseDay = kindOf(5007, LOOSE_DATE, (value) => parseLooseDate(value)?.day);
export const url = kindOf(1000, 'an http or https URL', (value) => (isHttpUrl(value) ? value : undefined));
export const country = kindOf(1007, 'an ISO 3166 code or the English name of a country', countryCode);
export const email = kindOf(1008, 'an email address', (value) =>
  value.includes('@') && value.includes('.') ? value : undefined,
);

const cardNumber = kindOf(5008, '13 to 19 digits', (value) => /^\d{13,19}$/.exec(value.replace(/[\s-]/g, ''))?.[0], {
  isSecret: true,
});
const cardYear = kindOf(5008, 'a year of 2 or 4 digits', (value) =>
  /^(\d\d|[1-9]\d{3})$/.test(value) ? fullYear(Number(value)) : undefined,
);

const cardNode = node(5008, {
  card_num: required(cardNumber),
  exp_month: required(whole(5008, 1, 12)),
  exp_year: required(cardYear),
  name: optional(text),
  cvv: optional(text),
});

export const creditCard = {
  ...cardNode,
  read(value: unknown) {
    const card = cardNode.read(value);
    if (card instanceof Refusal) return card;
    const { card_num: number, ...rest } = card;
    return { number, ...rest };
  },
};

export const customerFields = <F>(wrap: (kind: LegacyKind<string>) => F) => ({
  internal_id: wrap(text),
  first_name: wrap(text),
  last_name: wrap(text),
  company: wrap(text),
  address_1: wrap(text),
  address_2: wrap(text),
  city: wrap(text),
  state: wrap(text),
  postal_code: wrap(text),
  country: wrap(country),
  email: wrap(email),
  phone: wrap(text),
});

/** Who pays and how, in Recur and Charge. */
export const payerFields = {
  gateway_id: optionalId(3000),
  amount: required(money),
  credit_card: optional(creditCard),
  customer_id: optionalId(4000),
  customer: optional(node(1000, customerFields(optional))),
  coupon: optional(text),
};

const MAX_LIMIT = 100;

/** As on the real server, a value that makes no sense is the default. */
const lenient = <T>(description: string, read: (text: string) => T) =>
  field({ docs: () => ({ type: 'string', description }) }, (value) =>
    read(typeof value === 'string' ? value.toLowerCase() : ''),
  ).prefault('');

export const trueUnlessZero = lenient('1, or 0', (value) => FLAGS.get(value) ?? true);

export const pagingFields = {
  offset: lenient('records to skip', (value) => Math.min(wholeNumber(value, 0, Infinity) ?? 0, MAX_ID)),
  limit: lenient(`at most ${MAX_LIMIT}`, (value) => wholeNumber(value, 1, MAX_LIMIT) ?? MAX_LIMIT),
  sort: lenient('the field to sort by', (value) => value),
  sort_dir: lenient('asc or desc', (value): 'asc' | 'desc' => (value === 'asc' ? 'asc' : 'desc')),
};
