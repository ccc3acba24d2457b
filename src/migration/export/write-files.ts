import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { decodeSaved } from '../../values/saved-text.js';

const CARDS = 'cards.csv';
const SPARE_CARDS = 'cards.new.csv';

/** Whether the file has been filled in or rearranged. What cannot be read counts as that. */
async function hasBeenWorkedOn(path: string): Promise<boolean> {
  try {
    const [header, ...rows] = parse(decodeSaved(await readFile(path)));
    return header?.at(-1) !== 'method' || rows.some((row) => row.at(-1) !== '');
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

/**
 * Replaces an earlier run's files, once all the new ones are whole. A `cards.csv` that the merchant has filled in
 * stays, and the empty one goes beside it. Resolves to the name that the empty one has.
 */
export async function writeFiles(folder: string, files: Record<string, Buffer[] | string>): Promise<string> {
  await mkdir(folder, { recursive: true });
  const cards = (await hasBeenWorkedOn(join(folder, CARDS))) ? SPARE_CARDS : CARDS;
  const paths = Object.entries(files).map(([name, content]) => {
    const final = join(folder, name === CARDS ? cards : basename(name));
    return { final, partial: `${final}.partial`, content };
  });
  try {
    for (const { partial, content } of paths) await writeFile(partial, content);
    for (const { partial, final } of paths) await rename(partial, final);
  } finally {
    for (const { partial } of paths) await rm(partial, { force: true });
  }
  return cards;
}
