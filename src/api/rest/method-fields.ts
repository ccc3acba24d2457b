// The fields of a card or a bank account, as a request gives them.
import { BANK_ACCOUNT_TYPES, CARD_TYPES, fullYear, type Payer } from '../../billing/payment-method.js';
import { countryCode, hasStateCodes, stateCode } from '../../values/places.js';
import { Refusal, type FieldProblem } from '../http/field.js';
import * as f from './fields.js';

export const withoutSeparators = (number: string): string => number.replace(/[\s-]/g, '');

const digits = (label: string, min: number, max: number) =>
  f.parsedText(label, { pattern: `^\\d{${min},${max}}$` }, (value) => {
    const number = withoutSeparators(value);
    if (number.length < min || number.length > max) return f.invalidLength(label);
    return /^\d+$/.test(number) ? number : undefined;
  });

function expiry(label: string, pattern: RegExp, toNumber: (digits: number) => number | Refusal): f.RestKind<number> {
  const kind = f.parsedText(label, {}, (value) => (pattern.test(value.trim()) ? toNumber(Number(value)) : undefined));
  return { ...kind, docs: () => ({ type: ['integer', 'string'] }) };
}

const month = expiry('Expiration month', /^-?\d+$/, (value) => {
  if (value >= 1 && value <= 12) return value;
  return new Refusal(value < 1 ? 'below_minimum_value' : 'exceeds_maximum_value', 'Expiration month is invalid');
});

const postalCode = f.parsedText('Postal code', { maxLength: 10 }, (value) =>
  /^[a-z\d -]{1,10}$/i.test(value) && /^.{3,9}$/.test(withoutSeparators(value)) ? value : undefined,
);

export const isCountry = (code: string): boolean => code.length === 2 && countryCode(code) === code.toUpperCase();

const country = f.parsedText('Country', { minLength: 2, maxLength: 2 }, (value) =>
  value.length !== 2 ? f.invalidLength('Country') : isCountry(value) ? value.toUpperCase() : undefined,
);

export const payerFields = {
  name: f.optional(f.text('Name', 64)),
  address1: f.optional(f.text('Street number', 64)),
  address2: f.optional(f.text('Address', 64)),
  city: f.optional(f.text('City', 64)),
  state: f.optional(f.text('State or province', 64)),
  postal_code: f.optional(postalCode),
  country: f.optional(country),
  email: f.optional(f.text('Email', 255)),
  phone: f.optional(f.text('Phone', 22)),
};

export const cardKinds = {
  number: digits('Card number', 13, 19),
  exp_month: month,
  exp_year: expiry('Expiration year', /^(\d\d|[1-9]\d{3})$/, fullYear),
};

export const bankKinds = {
  routing_number: digits('Routing number', 9, 9),
  account_number: digits('Account number', 4, 17),
  account_type: f.oneOf('Account type', BANK_ACCOUNT_TYPES),
};

export const cardFields = {
  number: f.required(cardKinds.number),
  exp_month: f.required(cardKinds.exp_month),
  exp_year: f.required(cardKinds.exp_year),
  cvv: f.optional(digits('Card code', 3, 4)),
  card_type: f.optional(f.oneOf('Card type', CARD_TYPES)),
  ...payerFields,
};

export const bankFields = {
  routing_number: f.required(bankKinds.routing_number),
  account_number: f.required(bankKinds.account_number),
  account_type: f.required(bankKinds.account_type),
  ...payerFields,
};

export const labelFields = {
  reference: f.optional(f.text('Reference', 64)),
  description: f.optional(f.text('Description', 64)),
};

export function stateProblems({ country, state }: Partial<Record<keyof Payer, unknown>>): FieldProblem[] {
  const code = typeof country === 'string' ? country.toUpperCase() : '';
  if (
    !hasStateCodes(code) ||
    typeof state !== 'string' ||
    state === '' ||
    stateCode(code, state) === state.toUpperCase()
  )
    return [];
  return [{ path: 'state', code: 'invalid', message: 'State or province is invalid' }];
}
