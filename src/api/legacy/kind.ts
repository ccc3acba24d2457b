// How a field of a legacy request is read and refused. `fields.ts` has the types that are made with these.
import { z } from 'zod';
import type { ErrorCode } from '../../subscriptions/errors.js';
import { MAX_TEXT_LENGTH, isLongerThan, quote } from '../../values/text.js';
import { Refusal, field, jsonSchemaOf, readWith, type Kind } from '../http/field.js';
import { isTree } from './wire/tree.js';

export interface LegacyKind<T> extends Kind<T> {
  /** The error for a value that is missing, unless the method has its own. */
  code: ErrorCode;
  /** Whether the value counts as absent. */
  isBlank: (value: unknown) => boolean;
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

/** A field that holds one value. `parse` returns `undefined` for text that is not what is `expected`. */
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

/** A field that holds other fields. */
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
