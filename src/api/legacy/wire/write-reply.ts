import { serialize } from 'php-serialize';
import { toAscii } from '../../../values/text.js';

/** JSON and PHP replies show the types. In XML, `false` and `null` are empty elements. `undefined` is left out. */
export interface ReplyTree {
  [name: string]: ReplyValue | ReplyValue[] | undefined;
}
type ReplyValue = string | number | false | null | ReplyTree;

const PLAIN_TEXT = /^[ -%'-;=?-~]*$/;
// eslint-disable-next-line no-control-regex -- XML has no way to hold these
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu;

function escapeText(text: string): string {
  if (PLAIN_TEXT.test(text)) return text;
  return text.replace(NOT_XML, '').replace(/[&<>\r\x7f-\u{10ffff}]/gu, (character) => `&#${character.codePointAt(0)};`);
}

/**
 * Replies must match the real server's byte for byte, numeric references included. xmlbuilder2 writes named ones,
 * and takes longer over a list than the whole request may (see docs/performance.md).
 */
function toElement(name: string, value: ReplyTree[string], indent: string): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((item) => toElement(name, item, indent)).join('');
  if (typeof value === 'object' && value !== null) {
    const deeper = `${indent}  `;
    let children = '';
    for (const child in value) children += toElement(child, value[child], deeper);
    return `${indent}<${name}>\n${children}${indent}</${name}>\n`;
  }
  const text = value === false || value === null ? '' : escapeText(`${value}`);
  return text === '' ? `${indent}<${name}/>\n` : `${indent}<${name}>${text}</${name}>\n`;
}

const toXml = (tree: ReplyTree) => `<?xml version="1.0" encoding="utf-8"?>\n${toElement('response', tree, '')}`;

/** Like PHP's `json_encode`, it writes only ASCII, which a client cannot decode wrongly. */
const toJson = (tree: ReplyTree) => toAscii(JSON.stringify(tree));

export const FORMATS = {
  xml: { type: 'text/xml; charset=utf-8', write: toXml },
  json: { type: 'application/json; charset=utf-8', write: toJson },
  // The trip through JSON drops the `undefined` members.
  php: { type: 'text/plain; charset=utf-8', write: (tree: ReplyTree) => serialize(JSON.parse(JSON.stringify(tree))) },
};
export type Format = keyof typeof FORMATS;

export const isFormat = (name: string): name is Format => Object.hasOwn(FORMATS, name);
