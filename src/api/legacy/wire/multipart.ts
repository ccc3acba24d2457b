import { isUtf8 } from 'node:buffer';
import busboy from 'busboy';
import { messageOf } from '../../../values/text.js';
import type { FormField } from './read-form.js';
import { unreadable } from './tree.js';

/** The boundary that the header names, or else the one that the body starts with. */
export function boundaryOf(body: Buffer, start: string, contentType: string): string | undefined {
  const declared = /^multipart\/.*boundary="?([^";]+)/i.exec(contentType)?.[1];
  return declared && body.includes(`--${declared}`) ? declared : /^--([^\s"\\]{1,200})\r?\n/.exec(start)?.[1];
}

function readParts(body: Buffer, boundary: string): Promise<FormField[]> {
  // busboy hands out text, not bytes. Latin-1 keeps bytes that are not UTF-8, unless a part names its own charset.
  const defCharset = isUtf8(body) ? 'utf8' : 'latin1';
  const bytesOf = (text: string) => Buffer.from(text, /[^\0-\xff]/.test(text) ? 'utf8' : defCharset);

  return new Promise((resolve, reject) => {
    const fields: FormField[] = [];
    const parser = busboy({ headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` }, defCharset });
    parser.on('field', (name = '', text: string | undefined) => {
      if (text === undefined) reject(new Error('a part names an unknown charset'));
      else fields.push([name, bytesOf(text)]);
    });
    parser.on('file', (name = '', stream) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk));
      stream.on('end', () => fields.push([name, Buffer.concat(chunks)]));
      stream.on('error', reject);
    });
    parser.on('error', reject);
    parser.on('close', () => resolve(fields));
    parser.end(body);
  });
}

export const multipartFields = (body: Buffer, boundary: string): Promise<FormField[]> =>
  readParts(body, boundary).catch((error: unknown) => {
    throw unreadable(`The multipart body is malformed: ${messageOf(error)}.`);
  });
