import { maskSecrets } from '../../values/text.js';

const NUMBER_FIELD = /card_?num|(^|_)number$|^(cc_?num|pan)/i;
const SECRET_FIELD = /cv[vc]|csc|(card|security)_?code|secret|key$|pass|pwd|^xml$|^request$/i;
const MAX_TEXT = 2_000;

export const HIDDEN = '***';

function maskText(name: string, text: string, secretKey: string): string {
  if (text === '') return text;
  if (SECRET_FIELD.test(name)) return HIDDEN;
  if (NUMBER_FIELD.test(name)) return text.slice(0, -4).replace(/\d/g, '*').slice(0, MAX_TEXT) + text.slice(-4);
  return maskSecrets(text === secretKey ? HIDDEN : text, secretKey).slice(0, MAX_TEXT);
}

/** A request's fields as the journal may keep them: no card number, CVV or key, under whatever name it came. */
export function maskFields(value: unknown, secretKey: string, name = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => maskFields(item, secretKey, name));
  if (typeof value === 'string' || typeof value === 'number') {
    const masked =
      /amount$/.test(name) && typeof value === 'number' ? `${value}` : maskText(name, `${value}`, secretKey);
    return masked === `${value}` ? value : masked;
  }
  if (typeof value !== 'object' || value === null) return value;
  const isSecret = SECRET_FIELD.test(name) || NUMBER_FIELD.test(name);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      maskSecrets(key, secretKey),
      maskFields(member, secretKey, isSecret ? name : key),
    ]),
  );
}
