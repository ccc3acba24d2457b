import busboy from 'busboy';
import { messageOf } from '../../../values/text.js';
import { decodeFormBytes } from '../../http/form.js';
import { Limits, cleanName, cleanText, isTree, newTree, unreadable, type Tree } from './tree.js';

export type FormField = [name: string, value: Buffer];

export function collectFields(fields: Iterable<FormField>): FormField[] {
  const limits = new Limits();
  return Array.from(fields, (field) => (limits.countField(), field));
}

export function multipartFields(body: Buffer, boundary: string): Promise<FormField[]> {
  return new Promise((resolve, reject) => {
    const fields: FormField[] = [];
    const fail = (error: unknown) => reject(unreadable(`The multipart body is malformed: ${messageOf(error)}.`));
    // Latin-1 leaves the bytes of a part as they are, unless the part names a charset of its own.
    const parser = busboy({
      headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
      defCharset: 'latin1',
    });
    parser.on('field', (name = '', text = '') =>
      fields.push([name, Buffer.from(text, /[^\0-\xff]/.test(text) ? 'utf8' : 'latin1')]),
    );
    parser.on('file', (name = '', stream) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk));
      stream.on('end', () => fields.push([name, Buffer.concat(chunks)]));
      stream.on('error', fail);
    });
    parser.on('error', fail);
    parser.on('close', () => resolve(fields));
    parser.end(body);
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
    if (!isTree(node[leaf])) node[leaf] = cleanText(decodeFormBytes(bytes));
  }
  return root;
}
