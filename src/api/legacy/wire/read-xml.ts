import { SaxesParser } from 'saxes';
import { maskCardNumbers } from '../../../values/text.js';
import { lineAndColumn } from '../../http/body.js';
import { Limits, cleanName, cleanText, isTree, newTree, unreadable, type Tree, type Value } from './tree.js';

interface Element {
  text: string;
  children?: Tree;
}

function addChild(parent: Element, name: string, value: Value): void {
  const children = (parent.children ??= newTree());
  const earlier = children[name];
  children[name] = earlier === undefined || earlier === value ? value : [earlier, value].flat();
}

const BARE_AMPERSAND_OR_LITERAL_TEXT = /&(?!#?\w+;)|<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)/gs;

/** saxes takes all up to the next `;` for an entity's name, so it reports the commonest mistake far from its place. */
function firstBareAmpersand(text: string): number {
  for (const { 0: found, index } of text.matchAll(BARE_AMPERSAND_OR_LITERAL_TEXT)) if (found === '&') return index;
  return Infinity;
}

function describeFault(text: string, position: number, message: string): string {
  const ampersand = firstBareAmpersand(text);
  return ampersand < position
    ? `${lineAndColumn(text, ampersand)}: an & must be written as &amp;.`
    : `${lineAndColumn(text, position)}: ${maskCardNumbers(message).slice(0, 200)}`;
}

export function readXml(text: string, limits = new Limits()): Tree {
  const start = text.length - text.trimStart().length;
  const parser = new SaxesParser({ position: false });
  const open: Element[] = [];
  let root: Value = '';

  const addText = (piece: string) => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', () => limits.checkDepth(open.push({ text: '' }) - 1));
  parser.on('closetag', ({ name }) => {
    const { children, text: content = '' } = open.pop() ?? {};
    if (!children) limits.countField();
    const value = children ?? cleanText(content);
    const parent = open.at(-1);
    if (parent) addChild(parent, cleanName(name.slice(name.indexOf(':') + 1)), value);
    else root = value;
  });
  parser.on('doctype', () => {
    throw unreadable('A DOCTYPE is not allowed.');
  });
  parser.on('error', ({ message }) => {
    const position = Math.max(0, start + parser.position - 1);
    throw unreadable(`The XML is malformed at ${describeFault(text, position, message)}`);
  });

  parser.write(text.slice(start)).close();
  return isTree(root) ? root : newTree();
}
