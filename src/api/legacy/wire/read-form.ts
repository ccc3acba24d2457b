import { decodeUnlabelled } from '../../../values/saved-text.js';
import { Limits, cleanName, cleanText, isTree, newTree, type Tree } from './tree.js';

export type FormField = [name: string, value: Buffer];

export function collectFields(fields: Iterable<FormField>): FormField[] {
  const limits = new Limits();
  return Array.from(fields, (field) => {
    limits.countField();
    return field;
  });
}

/** Reads `recur[interval]` and `recur.interval` alike. As in PHP, the last of a repeated field wins. */
export function readForm(fields: FormField[]): Tree {
  const limits = new Limits();
  const root = newTree();
  for (const [name, bytes] of fields) {
    const path = name
      .split(/[[\].]+/)
      .filter(Boolean)
      .map(cleanName);
    limits.checkDepth(path.length);
    const leaf = path.pop() ?? '';
    let node = root;
    for (const step of path) {
      const child = node[step];
      node = node[step] = isTree(child) ? child : newTree();
    }
    if (!isTree(node[leaf])) node[leaf] = cleanText(decodeUnlabelled(bytes));
  }
  return root;
}
