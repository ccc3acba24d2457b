// The types of the fields that several of the control API's requests have.
import { z } from 'zod';
import { parseDay } from '../values/day.js';
import { isTimeZone } from '../values/instant.js';
import { MAX_TEXT_LENGTH, quote } from '../values/text.js';

/** A string that a parser has to accept. */
export const parsed = <T>(expected: string, parse: (text: string) => T | undefined) =>
  z
    .string(`expected ${expected}`)
    .describe(expected)
    .transform((text, context) => {
      const value = parse(text);
      if (value === undefined)
        context.issues.push({ code: 'custom', input: text, message: `expected ${expected}, received ${quote(text)}` });
      return value ?? z.NEVER;
    });

export const wholeNumber = (min: number, max: number) => {
  const expected = `expected a whole number from ${min} to ${max}`;
  return z.int(expected).min(min, expected).max(max, expected);
};

/** In a query, or from a shell script, a number comes as text. */
export const numberOrDigits = (min: number, max: number) =>
  z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    wholeNumber(min, max),
  );

export const timestamp = z
  .string('expected a date or time as a string')
  .describe('An ISO 8601 date or time. Without an offset it is local to the account.');
export const timeZone = parsed('an IANA time zone, such as America/Chicago', (name) =>
  isTimeZone(name) ? name : undefined,
);

export const date = parsed('a date as YYYY-MM-DD', parseDay);

/** A name or a code. */
export const shortText = z
  .string()
  .trim()
  .min(1)
  .max(MAX_TEXT_LENGTH)
  .transform((text) => text.toWellFormed());
