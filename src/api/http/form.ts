import { decodeUnlabelled } from '../../values/saved-text.js';

/** What is left at the start of a name when the `&` before it was escaped for HTML. */
export const ESCAPED_JOIN = /^(amp;|#0*38;)+/i;

export const ESCAPED_JOIN_CAUSE =
  "The form's fields are joined with &amp; where & belongs, so only the first has its name. " +
  "In PHP, pass '&' as the third argument of http_build_query";

export const hasEscapedJoin = (names: string[]): boolean => names.some((name) => ESCAPED_JOIN.test(name));

/** `encoded` holds one byte per character. */
export const percentDecode = (encoded: string): Buffer =>
  Buffer.from(
    encoded.replace(/\+|%[0-9a-f]{2}/gi, (code) =>
      code === '+' ? ' ' : String.fromCharCode(parseInt(code.slice(1), 16)),
    ),
    'latin1',
  );

/** The fields of a URL-encoded form, with values still as bytes. */
export function* formFields(body: Buffer): Generator<[name: string, value: Buffer]> {
  for (const [pair] of body.toString('latin1').matchAll(/[^&]+/g)) {
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length;
    yield [decodeUnlabelled(percentDecode(pair.slice(0, split))), percentDecode(pair.slice(split + 1))];
  }
}
