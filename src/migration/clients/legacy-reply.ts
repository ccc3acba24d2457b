import { readXml } from '../../api/legacy/wire/read-xml.js';
import { Limits, isTree, type Tree } from '../../api/legacy/wire/tree.js';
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

/** `undefined` if the text is no legacy reply at all. It throws if it is one, but is cut short or malformed. */
export function readReply(text: string): Tree | undefined {
  // The real server may print PHP notices around the document.
  const [start, end] = [text.indexOf('<response'), text.lastIndexOf(END_TAG)];
  if (start >= 0)
    return readXml(mended(text.slice(start, end < 0 ? undefined : end + END_TAG.length)), new Limits(Infinity));
  if (/^<\?xml[^>]*>?\s*<?\w*$/.test(text.trim())) throw new Error('a reply that is cut short');
  return undefined;
}
