import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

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

/** A user's file, however an editor, a spreadsheet or PowerShell saved it. */
export const decodeSaved = (bytes: Buffer): string => decodeUnlabelled(recodeBySignature(bytes) ?? bytes);
