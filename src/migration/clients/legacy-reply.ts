import { readXml } from '../../api/legacy/wire/read-xml.js';
import { Limits, cleanText, isTree, newTree, type Tree, type Value } from '../../api/legacy/wire/tree.js';
import { NOT_XML } from '../../api/legacy/wire/write-reply.js';

const END_TAG = '</response>';

/** What a character that XML forbids becomes. */
export const UNREADABLE = '\uFFFD';

const CDATA_OR_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|&(?:#(\d+|x[\dA-Fa-f]+);|(?:amp|lt|gt|quot|apos);)?/gs;

/** Old books hold pasted text, which the source passes on as it is. One such record must not cost the whole page. */
const mended = (xml: string) =>
  xml.replace(NOT_XML, UNREADABLE).replace(CDATA_OR_AMPERSAND, (found, digits: string | undefined) => {
    if (digits === undefined) return found === '&' ? '&amp;' : found;
    const code = Number(`0${digits}`);
    return code > 0x10ffff || String.fromCodePoint(code).search(NOT_XML) >= 0 ? UNREADABLE : found;
  });

export const textIn = (tree: Tree | undefined, name: string): string =>
  typeof tree?.[name] === 'string' ? tree[name] : '';

/** One record and many look alike in XML. */
export const nodesIn = (tree: Tree | undefined, name: string): Tree[] => [tree?.[name]].flat().filter(isTree);

export const nodeIn = (tree: Tree | undefined, name: string): Tree | undefined => nodesIn(tree, name)[0];

/** As XML would have it: all is text, and PHP's `null` and `false` are empty. */
function fromJson(json: unknown): Value {
  if (Array.isArray(json)) return json.map(fromJson);
  if (typeof json === 'string') return cleanText(json);
  if (!isTree(json)) return json === null || json === false ? '' : String(Number(json));
  const tree = newTree();
  for (const [name, member] of Object.entries(json)) tree[name] = fromJson(member);
  return tree;
}

const READERS = {
  json: (text: string) => fromJson(JSON.parse(text.slice(0, text.lastIndexOf('}') + 1))) as Tree,
  xml(text: string) {
    const end = text.lastIndexOf(END_TAG);
    return readXml(mended(end < 0 ? text : text.slice(0, end + END_TAG.length)), new Limits(Infinity));
  },
};

export interface Reply {
  tree: Tree;
  format: keyof typeof READERS;
}

/** `undefined` if the text is no legacy reply at all. It throws if it is one, but is cut short or malformed. */
export function readReply(text: string): Reply | undefined {
  // The real server may print PHP notices around the document.
  const start = /<response|\{\s*"|<html/i.exec(text);
  if (!start && /^<\?xml[^>]*>?\s*<?\w*$/.test(text.trim()))
    throw new Error('XML with nothing in it, as the real server writes when a name has letters outside Latin-1');
  if (!start || /html/i.test(start[0])) return undefined;
  const format = start[0].startsWith('{') ? 'json' : 'xml';
  try {
    return { tree: READERS[format](text.slice(start.index)), format };
  } catch {
    // A parser's own message quotes the text, which may hold a gateway's credentials.
    throw new Error('a reply that is cut short or malformed');
  }
}
