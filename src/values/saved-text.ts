import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UserError } from './errors.js';

/** Byte-order marks, and the zero bytes that give UTF-16 away without one. */
const SIGNATURES: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe|^(?!00)..00(?!00)..00/, 'utf-16le'],
  [/^feff|^00(?!00)..00(?!00)../, 'utf-16be'],
];

/** The bytes as UTF-8 with no BOM, if the first of them say what they are. */
export function recodeBySignature(bytes: Buffer): Buffer | undefined {
  const start = bytes.toString('hex', 0, 4);
  const encoding = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (encoding === 'utf-8') return bytes.subarray(3);
  return encoding === undefined ? undefined : Buffer.from(iconv.decode(bytes, encoding));
}

/** Text that does not name its encoding. What is not UTF-8 came from an old Western page or program. */
export const decodeUnlabelled = (bytes: Buffer): string =>
  isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');

/** Any bytes can be read as Windows-1252. These show that they were something else. */
const NOT_WESTERN: [RegExp, string][] = [
  [/[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d\xa8]/, 'is neither UTF-8 nor Windows-1252'],
  [/[\xc2-\xc5][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}/, 'mixes UTF-8 with another encoding'],
];

/** A user's file, however an editor, a spreadsheet or PowerShell saved it. One that would be misread is refused. */
export function decodeSaved(saved: Buffer, subject = 'The text'): string {
  const bytes = recodeBySignature(saved) ?? saved;
  if (isUtf8(bytes)) return bytes.toString();
  const raw = bytes.toString('latin1');
  const problem = NOT_WESTERN.find(([sign]) => sign.test(raw))?.[1];
  if (!problem) return decodeUnlabelled(bytes);
  const line = bytes.toString().split('\uFFFD', 1).join().split('\n').length;
  throw new UserError(`${subject} ${problem}: see line ${line}. Save it as UTF-8.`);
}
