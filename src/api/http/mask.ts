import { maskSecrets } from '../../values/text.js';
import { ESCAPED_JOIN } from './form.js';

const NUMBER_FIELD = /card_?num|(^|_)number$|^(cc_?num|pan)/i;
const SECRET_FIELD = /cv[vc]|csc|(card|security)_?code|secret|key$|pass|pwd|^xml$|^request$/i;
const MAX_TEXT = 2_000;
const MIN_KEY_PART = 7;

export const HIDDEN = '***';

/** A form that is joined wrongly may hide a credential under any name. */
const isSecretField = (name: string) => SECRET_FIELD.test(name) || ESCAPED_JOIN.test(name);

/** The legacy API puts names in lower case, and a client can send its key as one. */
const maskKey = (name: string, secretKey: string) => maskSecrets(maskSecrets(name, secretKey), secretKey.toLowerCase());

/** For the log too, so it is stricter: what is not plainly a field's name may be a part of a card or a key. */
export function maskName(name: string, secretKey: string): string {
  const isPlain = /^[\w$@#;: -]{1,40}$/.test(name) && !/(\d\D*){3}/.test(name);
  const isPartOfKey = name.length >= MIN_KEY_PART && secretKey.toLowerCase().includes(name.toLowerCase());
  return isPlain && !isPartOfKey && name !== secretKey ? maskKey(name, secretKey) : HIDDEN;
}

function maskText(name: string, text: string, secretKey: string): string {
  if (text === '') return text;
  if (isSecretField(name)) return HIDDEN;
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
  const isSecret = isSecretField(name) || NUMBER_FIELD.test(name);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      maskKey(key, secretKey),
      maskFields(member, secretKey, isSecret ? name : key),
    ]),
  );
}
