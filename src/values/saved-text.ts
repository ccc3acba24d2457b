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

const RECODED_AT_ONCE = 64 * 1024;

/** In steps, because a snapshot's whole text may not fit on the heap. */
function recode(bytes: Buffer, encoding: string): Buffer {
  const [decoder, encoder] = [iconv.getDecoder(encoding), iconv.getEncoder('utf8')];
  const parts: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += RECODED_AT_ONCE)
    parts.push(encoder.write(decoder.write(bytes.subarray(start, start + RECODED_AT_ONCE))));
  return Buffer.concat([...parts, encoder.write(decoder.end() ?? ''), encoder.end() ?? Buffer.alloc(0)]);
}

/** The bytes as UTF-8 with no BOM, if the first of them say what they are. */
export function recodeBySignature(bytes: Buffer): Buffer | undefined {
  const start = bytes.toString('hex', 0, 4);
  const encoding = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (encoding === 'utf-8') return bytes.subarray(3);
  return encoding === undefined ? undefined : recode(bytes, encoding);
}

/** Text that does not name its encoding. What is not UTF-8 came from an old Western page or program. */
export const decodeUnlabelled = (bytes: Buffer): string =>
  isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');

/** Any bytes can be read as Windows-1252. These show that they were something else. */
const NOT_WESTERN: [RegExp, string][] = [
  [/[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d\xa8]/, 'is neither UTF-8 nor Windows-1252'],
  [/[\xc2-\xc5][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}/, 'mixes UTF-8 with another encoding'],
];

function firstLineNotUtf8(bytes: Buffer): number {
  for (let [line, start] = [1, 0]; ; line++) {
    const end = bytes.indexOf('\n', start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}

/** A user's file, however an editor, a spreadsheet or PowerShell saved it. One that would be misread is refused. */
export function savedAsUtf8(saved: Buffer, subject = 'The text'): Buffer {
  const bytes = recodeBySignature(saved) ?? saved;
  if (isUtf8(bytes)) return bytes;
  // Node keeps a long Latin-1 string outside the heap.
  const raw = bytes.toString('latin1');
  const problem = NOT_WESTERN.find(([sign]) => sign.test(raw))?.[1];
  if (!problem) return recode(bytes, 'windows-1252');
  throw new UserError(`${subject} ${problem}: see line ${firstLineNotUtf8(bytes)}. Save it as UTF-8.`);
}

export const decodeSaved = (saved: Buffer, subject?: string): string => savedAsUtf8(saved, subject).toString();
