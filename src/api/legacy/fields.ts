// The types of the legacy API's fields, each with the error code that it is refused with.
import { fullYear } from '../../billing/payment-method.js';
import { MAX_INTERVAL_DELAY } from '../../billing/schedule.js';
import { MAX_INTEGER } from '../../store/table.js';
import type { ErrorCode } from '../../subscriptions/errors.js';
import { parseDay } from '../../values/day.js';
import { parseMoney } from '../../values/money.js';
import { countryCode, listedCountryCode } from '../../values/places.js';
import { isHttpUrl } from '../../values/text.js';
import { Refusal, field } from '../http/field.js';
import { kindOf, node, optional, required, type LegacyKind } from './kind.js';
import { parseLooseDate } from './loose-date.js';
import { isTree, textIn } from './wire/tree.js';

export { clearable, kindOf, node, optional, required } from './kind.js';

function wholeNumber(text: string, min: number, max: number): number | undefined {
  const number = /^\+?\d+(\.0*)?$/.test(text) ? Number(text) : NaN;
  return number >= min && number <= max ? number : undefined;
}

const whole = (code: ErrorCode, min: number, max: number) =>
  kindOf(code, `a whole number from ${min} to ${max}`, (text) => wholeNumber(text, min, max));

export const oneOf = <const T extends string>(code: ErrorCode, choices: readonly T[]) =>
  kindOf(code, `one of ${choices.join(', ')}`, (text) => choices.find((choice) => choice === text.toLowerCase()));

/** @param code What the method answers to an ID that does not exist. */
export const id = (code: ErrorCode) => kindOf(code, 'an ID', (text) => wholeNumber(text, 1, MAX_INTEGER));

/** PHP clients send 0 for "none". */
export function optionalId(code: ErrorCode) {
  const kind = id(code);
  return optional({ ...kind, isBlank: (value) => value === '0' || kind.isBlank(value) });
}

/** What is not an ID reads as -1, which no record has. In a filter, 0 finds the records that have no such ID. */
export const soughtId = kindOf(1000, 'an ID', (text) => wholeNumber(text, 0, MAX_INTEGER) ?? -1);

/** For a field that only some gateways read, and that is no reason to refuse a request on any other. */
export const unchecked = (description: string) =>
  field({ docs: () => ({ type: 'string', description }) }, (value) => textIn(value) || undefined).optional();

/** For a field whose empty value the real server does not take as absent. */
export const orIfEmpty = <T, Empty>(kind: LegacyKind<T>, empty: Empty): LegacyKind<T | Empty> => ({
  ...kind,
  isBlank: (value) => value === undefined,
  read: (value) => (value === '' ? empty : kind.read(value)),
});

/** An empty filter matches what is empty, so that a client with no ID to send does not get everybody's records. */
export const idFilter = optional(orIfEmpty(soughtId, 0));

const FLAGS = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
]);

const LOOSE_DATE = 'a real date, such as 2030-02-25, 02/25/2030 (month first) or 25.02.2030';

export const text = kindOf(1000, 'text', (value) => value);
export const textOrEmpty = orIfEmpty(text, '');
export const textFilter = optional(textOrEmpty);
export const flag = kindOf(1000, '0 or 1', (value) => FLAGS.get(value.toLowerCase()));
export const money = kindOf(5009, 'an amount from 0 to 99999999.99, such as 9.99', parseMoney);
export const interval = whole(5011, 1, MAX_INTERVAL_DELAY);
export const freeTrial = whole(7002, 0, MAX_INTERVAL_DELAY);
export const occurrences = whole(7003, 0, MAX_INTEGER);
export const isoDateAndTime = kindOf(5007, 'a real date as YYYY-MM-DD, with or without a time', (value) =>
  /^\d{4}-\d\d-\d\d/.test(value) ? parseLooseDate(value) : undefined,
);
/** A date that a schedule is built on, which needs room in the calendar before it. */
export const billingDate = kindOf(5007, 'a real date as YYYY-MM-DD, from 1900 on', (value) =>
  value >= '1900' ? parseDay(value) : undefined,
);
export const looseDate = kindOf(5007, LOOSE_DATE, parseLooseDate);
export const looseDay = kindOf(5007, LOOSE_DATE, (value) => parseLooseDate(value)?.day);
export const url = kindOf(1000, 'an http or https URL', (value) => (isHttpUrl(value) ? value : undefined));
const COUNTRY = 'an ISO 3166 code or the English name of a country';
/** As it was spelled, since the dialects differ in the spellings that they take. */
const country = kindOf(1007, COUNTRY, (value) => countryCode(value) && value);
export const listedCountry = kindOf(1007, COUNTRY, listedCountryCode);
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

const NAMES = { first_name: optional(textOrEmpty), last_name: optional(textOrEmpty) };
const customerNode = node(1000, { ...customerFields(optional), ...NAMES });

/** An empty name is a name, so a node that has one is not blank. */
const customer: typeof customerNode = {
  ...customerNode,
  isBlank: (value) =>
    customerNode.isBlank(value) && !(isTree(value) && Object.keys(NAMES).some((name) => name in value)),
};

/** Who pays and how, in Recur and Charge. */
export const payerFields = {
  gateway_id: optionalId(3000),
  amount: required(money),
  credit_card: optional(creditCard),
  customer_id: optionalId(4000),
  customer: optional(customer),
  coupon: optional(text),
  return_url: unchecked('where a buyer goes who approves a PayPal checkout'),
  cancel_url: unchecked('where a buyer goes who gives it up'),
  customer_ip_address: unchecked("the buyer's address, which some types of gateway need"),
};

const MAX_LIMIT = 100;

/** As on the real server, a value that makes no sense is the default. */
const lenient = <T>(description: string, read: (text: string) => T) =>
  field({ docs: () => ({ type: 'string', description }) }, (value) =>
    read(typeof value === 'string' ? value.toLowerCase() : ''),
  ).prefault('');

export const trueUnlessZero = lenient('1, or 0', (value) => FLAGS.get(value) ?? true);
export const ascendingUnlessDesc = lenient('asc or desc', (value) => (value === 'desc' ? 'desc' : 'asc'));

export const pagingFields = {
  offset: lenient('records to skip', (value) => Math.min(wholeNumber(value, 0, Infinity) ?? 0, MAX_INTEGER)),
  limit: lenient(`at most ${MAX_LIMIT}`, (value) => wholeNumber(value, 1, MAX_LIMIT) ?? MAX_LIMIT),
  sort: lenient('the field to sort by', (value) => value),
  sort_dir: lenient('asc or desc', (value): 'asc' | 'desc' => (value === 'asc' ? 'asc' : 'desc')),
};
