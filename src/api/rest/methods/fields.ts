// The fields of a card or a bank account, as a request gives them.
import { BANK_ACCOUNT_TYPES, CARD_TYPES, PAYER_FIELDS, fullYear, type Payer } from '../../../billing/payment-method.js';
import { countryCode, hasStateCodes, stateCode } from '../../../values/places.js';
import { Refusal, type FieldProblem } from '../../http/field.js';
import * as f from '../fields.js';

export const withoutSeparators = (number: string): string => number.replace(/[\s-]/g, '');

/** A card or bank number, which may be written with spaces and dashes. */
function digits(label: string, min: number, max: number) {
  const pattern = new RegExp(`^\\d{${min},${max}}$`);
  return f.parsedText(label, { pattern: pattern.source }, (value) =>
    pattern.test(withoutSeparators(value)) ? withoutSeparators(value) : f.invalidLength(label),
  );
}

const cvv = f.parsedText('Card code', { pattern: '^\\d{3,4}$' }, (value) => {
  if (value.length < 3 || value.length > 4) return f.invalidLength('Card code');
  return /^\d+$/.test(value) ? value : undefined;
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

export const payerKinds = {
  name: f.text('Name', 64),
  address1: f.text('Street number', 64),
  address2: f.text('Address', 64),
  city: f.text('City', 64),
  state: f.text('State or province', 64),
  postal_code: postalCode,
  country,
  email: f.text('Email', 255),
  phone: f.text('Phone', 22),
};

export const payerFieldsAs = <Field>(toField: (kind: f.RestKind<string>) => Field) =>
  Object.fromEntries(PAYER_FIELDS.map((name) => [name, toField(payerKinds[name])])) as Record<keyof Payer, Field>;

const payerFields = payerFieldsAs(f.optional);

export const cardKinds = {
  number: digits('Card number', 13, 19),
  exp_month: month,
  exp_year: expiry('Expiration year', /^(\d\d|[1-9]\d{3})$/, fullYear),
  cvv,
  card_type: f.oneOf('Card type', CARD_TYPES),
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
  cvv: f.optional(cvv),
  card_type: f.optional(cardKinds.card_type),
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

/** The one rule that spans two fields. */
export function stateProblems(payer: Partial<Record<keyof Payer, unknown>>): FieldProblem[] {
  const [country = '', state = ''] = [payer.country, payer.state].map((value) => f.asText(value)?.toUpperCase());
  if (!hasStateCodes(country) || f.isUnset(state) || stateCode(country, state) === state) return [];
  return [{ path: 'state', code: 'invalid', message: 'State or province is invalid' }];
}
