import { parseJson } from '../../http/body.js';
import { Limits, MAX_DEPTH, cleanName, cleanText, isTree, newTree, unreadable, type Tree, type Value } from './tree.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|[\d.eE+-]+/g;

/** A 19-digit card number does not fit a double, so long numbers are read as the digits that they were sent as. */
const quoteLongNumbers = (json: string) =>
  json.replace(STRING_OR_NUMBER, (token) => (/^\d{16,}$/.test(token) ? `"${token}"` : token));

function toValue(json: unknown, limits: Limits): Value {
  const members = typeof json === 'object' && json !== null ? Object.entries(json) : [];
  if (members.length === 0) {
    limits.countField();
    if (typeof json === 'string') return cleanText(json);
    return typeof json === 'number' || typeof json === 'boolean' ? String(Number(json)) : '';
  }
  if (Array.isArray(json)) return json.map((item) => toValue(item, limits));
  const tree = newTree();
  for (const [name, member] of members) if (member !== null) tree[cleanName(name)] = toValue(member, limits);
  return tree;
}

export function readJson(text: string): Tree {
  const json = parseJson(text, MAX_DEPTH);
  if (!isTree(json)) throw unreadable('A JSON request must be an object.');
  const exact = /:\s*\d{16}/.test(text) ? parseJson(quoteLongNumbers(text)) : json;
  const tree = toValue(exact, new Limits());
  return isTree(tree) ? tree : newTree();
}
