import { SaxesParser } from 'saxes';

/** An element's children by name. Each name has a list, since one record and many look alike in XML. */
export type Fields = Map<string, (string | Fields)[]>;

export const textIn = (fields: Fields | undefined, name: string): string => {
  const [value] = fields?.get(name) ?? [];
  return typeof value === 'string' ? value : '';
};

export const nodesIn = (fields: Fields | undefined, name: string): Fields[] =>
  (fields?.get(name) ?? []).filter((value) => typeof value !== 'string');

export const nodeIn = (fields: Fields | undefined, name: string): Fields | undefined => nodesIn(fields, name)[0];

/** `undefined` if the text is no legacy reply at all. It throws if it is one, but is cut short or malformed. */
export function readReply(text: string): Fields | undefined {
  // The real server may print PHP notices before the document.
  const start = text.indexOf('<response');
  if (start < 0 && /^\s*<\?xml[^>]*>?\s*<?\w*$/.test(text)) throw new Error('a reply that is cut short');
  if (start < 0) return undefined;

  const parser = new SaxesParser();
  const document = { text: '', children: new Map() as Fields };
  const open: { text: string; children?: Fields }[] = [document];
  const addText = (piece: string) => void ((open.at(-1) ?? document).text += piece);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', () => void open.push({ text: '' }));
  parser.on('closetag', ({ name }) => {
    const element = open.pop() ?? document;
    const siblings = ((open.at(-1) ?? document).children ??= new Map() as Fields);
    siblings.set(name, [...(siblings.get(name) ?? []), element.children ?? element.text.trim()]);
  });
  const end = text.lastIndexOf('</response>');
  parser.write(text.slice(start, end < 0 ? undefined : end + '</response>'.length)).close();
  return nodeIn(document.children, 'response');
}
