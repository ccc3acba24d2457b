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

export function readXml(text: string): Tree {
  const start = text.length - text.trimStart().length;
  const parser = new SaxesParser({ position: false });
  const limits = new Limits();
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
    const where = lineAndColumn(text, Math.max(0, start + parser.position - 1));
    throw unreadable(`The XML is malformed at ${where}: ${maskCardNumbers(message).slice(0, 200)}`);
  });

  parser.write(text.slice(start)).close();
  return isTree(root) ? root : newTree();
}
