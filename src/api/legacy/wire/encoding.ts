import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { messageOf, quote } from '../../../values/text.js';
import { lineAndColumn, tooLarge } from '../../http/body.js';
import { MAX_BODY_BYTES, unreadable } from './tree.js';

/** For a client that compresses its body and sends no `Content-Encoding`. */
export function inflateBySignature(body: Buffer): Buffer {
  if (body[0] !== 0x1f || body[1] !== 0x8b) return body;
  try {
    return gunzipSync(body, { maxOutputLength: MAX_BODY_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(MAX_BODY_BYTES);
    throw unreadable(`The body cannot be read: ${messageOf(error)}.`);
  }
}

export const declaredEncoding = (body: Buffer): string | undefined =>
  /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']/i.exec(body.toString('latin1', 0, 1024))?.[1];

export function decode(body: Buffer, encoding = 'utf-8'): string {
  // .NET declares UTF-16 on documents that it then sends as UTF-8. Real UTF-16 has been recoded by now.
  // ASCII is read as UTF-8 too, since its own decoder would replace every other character without a word.
  if (/^(utf-?(8|16|32)|(us-)?ascii$)/i.test(encoding)) {
    const text = body.toString();
    if (isUtf8(body)) return text;
    const where = lineAndColumn(text, text.indexOf('\uFFFD'));
    throw unreadable(`The body is not UTF-8 at ${where}. Send UTF-8, or declare the encoding that it has.`);
  }
  if (!iconv.encodingExists(encoding)) throw unreadable(`The encoding ${quote(String(encoding))} is unknown.`);
  // What is labelled Latin-1 is in practice Windows-1252, which adds curly quotes and the euro sign.
  return iconv.decode(body, /^(iso-?8859-1|latin-?1)$/i.test(encoding) ? 'windows-1252' : encoding);
}
