// The types of the modern API's fields. The vendor's clients compare many of the messages letter for letter.
import { z } from 'zod';
import { parseDay, type Day } from '../../values/day.js';
import { parseInstant, type Instant } from '../../values/instant.js';
import { isPlainObject } from '../../values/json.js';
import { isLongerThan } from '../../values/text.js';
import { Refusal, field, jsonSchemaOf, readWith, type Kind } from '../http/field.js';

export const MAX_AMOUNT = 10 ** 14 - 1;

export interface RestKind<T> extends Kind<T> {
  /** How messages name the field. */
  label: string;
  /** The `sub_code` when it is missing. */
  missing?: 'not_blank' | 'not_null';
}

/** .NET sends `null` for every unset field. */
export const isUnset = (value: unknown) =>
  value === undefined || value === null || (typeof value === 'string' && value.trim() === '');

export const required = <T>(kind: RestKind<T>) =>
  field(kind, (value) => {
    if (!isUnset(value)) return kind.read(value);
    const isBlank = kind.missing === 'not_blank' || typeof value === 'string';
    return isBlank ? blank(kind.label) : new Refusal('not_null', `${kind.label} cannot be null`);
  });

export const optional = <T>(kind: Kind<T>) =>
  field(kind, (value) => (isUnset(value) ? undefined : kind.read(value))).optional();

/** In a PATCH, `null` clears the field and absence leaves it. */
export function clearable<T>(kind: Kind<T>) {
  const docs = () => ({ ...kind.docs(), type: [kind.docs().type, 'null'].flat() });
  return field({ docs }, (value) => (isUnset(value) ? null : kind.read(value))).optional();
}

export const blank = (label: string): Refusal => new Refusal('not_blank', `${label} cannot be blank`);
export const invalidValue = (label: string): Refusal => new Refusal('invalid', `${label} is invalid`);
export const invalidLength = (label: string): Refusal => new Refusal('invalid_length', `${label} length is invalid`);

export const asText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value.toWellFormed() : typeof value === 'number' ? String(value) : undefined;

/** Text that `parse` may convert or refuse. */
export function parsedText<T>(
  label: string,
  docs: object,
  parse: (text: string) => T | Refusal | undefined,
): RestKind<T> {
  return {
    label,
    missing: 'not_blank',
    docs: () => ({ type: 'string', ...docs }),
    read(value) {
      const text = asText(value);
      return (text === undefined ? undefined : parse(text)) ?? invalidValue(label);
    },
  };
}

export const text = (label: string, maxLength: number): RestKind<string> =>
  parsedText(label, { maxLength }, (value) => (isLongerThan(value, maxLength) ? invalidLength(label) : value));

export const oneOf = <const T extends string>(label: string, choices: readonly T[]): RestKind<T> => ({
  ...parsedText(label, { enum: choices }, (value) =>
    choices.find((choice) => choice.toUpperCase() === value.trim().toUpperCase()),
  ),
  missing: 'not_null',
});

export const date = (label: string): RestKind<Day> => ({
  ...parsedText(label, { format: 'date' }, parseDay),
  missing: 'not_null',
});

/** In a query, an offset's `+` often arrives as a space. */
export const timestamp = (label: string): RestKind<Instant> =>
  parsedText(label, { format: 'date-time' }, (value) =>
    parseInstant(value.replace(/(?<=:\d\d(\.\d+)?) (?=\d)/, '+'), 'UTC'),
  );

export const integer = (label: string, minimum: number, maximum: number): RestKind<number> => ({
  label,
  docs: () => ({ type: ['integer', 'string'], minimum, maximum }),
  read(value) {
    const number = typeof value === 'string' && /^\s*[+-]?\d+\s*$/.test(value) ? Number(value) : value;
    if (typeof number !== 'number' || Math.trunc(number) !== number) return invalidValue(label);
    if (number < minimum) return new Refusal('below_minimum_value', `${label} is less than the minimum value`);
    return number > maximum ? new Refusal('exceeds_maximum_value', `${label} exceeds the maximum value`) : number;
  },
});

export const boolean = (label: string): RestKind<boolean> => ({
  label,
  docs: () => ({ type: 'boolean' }),
  read: (value) =>
    value === true || value === 'true' ? true : value === false || value === 'false' ? false : invalidValue(label),
});

/** PHP writes an empty object as `[]`. */
export const asObject = (value: unknown): Record<string, unknown> | undefined =>
  isPlainObject(value) ? value : Array.isArray(value) && value.length === 0 ? {} : undefined;

const freeObject = (label: string): RestKind<Record<string, unknown>> => ({
  label,
  docs: () => ({ type: 'object', additionalProperties: true }),
  read: (value) => asObject(value) ?? invalidValue(label),
});

export function object<Shape extends z.ZodRawShape>(
  label: string,
  shape: Shape,
): RestKind<z.output<z.ZodObject<Shape>>> {
  const schema = z.object(shape);
  return {
    label,
    docs: () => jsonSchemaOf(schema),
    read: (value) => (asObject(value) ? readWith(schema, asObject(value)) : invalidValue(label)),
  };
}

/** PHP writes a list as an object keyed by index. */
export const textList = (label: string): RestKind<string[]> => ({
  label,
  docs: () => ({ type: 'array', items: { type: 'string' } }),
  read(value) {
    const items = typeof value === 'object' && value !== null ? Object.values(value).map(asText) : [undefined];
    return items.every((item) => item !== undefined) ? items : invalidValue(label);
  },
});

export const amount = integer('Amount', 1, MAX_AMOUNT);
export const currency = text('Currency', 64);
export const reference = text('Reference', 128);
export const data = freeObject('Data');
export const accountId = text('Account', 64);
