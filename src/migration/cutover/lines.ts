import { readFile } from 'node:fs/promises';
import { UserError } from '../../values/errors.js';
import { decodeSaved } from '../../values/saved-text.js';
import { messageOf } from '../../values/text.js';

export async function linesOf(path: string, decode = decodeSaved): Promise<string[]> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UserError(`Cannot read ${path}: ${messageOf(error)}`);
  });
  if (/^(504b0304|d0cf11e0)/.test(bytes.toString('hex', 0, 4)))
    throw new UserError(`${path} is a workbook or an archive, and not text. Save it as CSV.`);
  return decode(bytes, path).split(/\r*\n|\r/);
}

export const mistakeIn = (path: string, line: number, what: string): UserError =>
  new UserError(`${path}, line ${line}: ${what}`);
