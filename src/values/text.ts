// Under jsdom the global one is jsdom's, which may lack `canParse`.
import { URL } from 'node:url';

export const MAX_TEXT_LENGTH = 255;

/** Counts characters, as the databases do, and not UTF-16 units. */
export const isLongerThan = (text: string, limit: number): boolean => text.length > limit && [...text].length > limit;

/**
 * The form in which text is searched and sorted. It is made here and stored, because SQLite and MySQL
 * disagree about the case of accented letters. It can be longer than the text, so it is cut to fit a column.
 */
export function fold(text: string): string {
  if (text === '') return text;
  const folded = text.normalize().toLowerCase().replaceAll('ς', 'σ');
  return folded.length > MAX_TEXT_LENGTH ? [...folded].slice(0, MAX_TEXT_LENGTH).join('') : folded;
}

/** `José` as `Jose`. The marks of scripts other than Latin, Greek and Cyrillic make other letters, and stay. */
export const withoutAccents = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize();

/** The form in which the legacy API's lists compare text. */
export const searchKey = (text: string): string => withoutAccents(fold(text));

/** Hides anything in the text that is labelled as a CVV, and all but the end of anything that could be a card number. */
export function maskCardNumbers(text: string): string {
  if (!/\d/.test(text)) return text;
  return text
    .replace(/\d(?:[ -]?\d){12,}/g, (digits) => digits.slice(-4).padStart(digits.length, '*'))
    .replace(/(cv[vc]2?(?:%[\da-f]{2}|[^\w%]){1,8})\d{1,4}/gi, '$1***');
}

const MIN_SEARCHED_KEY_LENGTH = 8;

/** The same, and an account's key too, plain or as a form spells it. A very short key would match ordinary words. */
export function maskSecrets(text: string, secretKey = ''): string {
  if (secretKey.length < MIN_SEARCHED_KEY_LENGTH || text.length < secretKey.length) return maskCardNumbers(text);
  const encoded = /^\w+$/.test(secretKey) ? secretKey : new URLSearchParams({ _: secretKey }).toString().slice(2);
  return maskCardNumbers(text.replaceAll(secretKey, '***').replaceAll(encoded, '***'));
}

/** Quotes a user's value for an error message: short, on one line, and never a card number. */
export function quote(text: string): string {
  const masked = maskCardNumbers(text);
  return JSON.stringify(masked.length > 60 ? `${masked.slice(0, 60)}...` : masked);
}

/** A `client_id` or a legacy ID, as opposed to an `api_id` or a modern one. */
export const isNumericId = (text: string): boolean => /^\d{1,10}$/.test(text);

export const isHttpUrl = (text: string): boolean => /^https?:\/\/[^\s/]/i.test(text) && URL.canParse(text);

export const messageOf = (error: unknown): string =>
  // A connection that failed on several addresses has a code and no message.
  error instanceof Error ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name) : String(error);

const HTML_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => HTML_ENTITIES[character] ?? '');

/** Spells all but printable ASCII as `\uXXXX`. */
export const toAscii = (text: string): string =>
  text.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Browsers and curl keep such a name on this machine. Many resolvers do not know it, or would ask the network. */
export const isUnderLocalhost = (hostname: string): boolean => /\.localhost\.?$/i.test(hostname);
