import { decodeUnlabelled } from '../../values/saved-text.js';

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
