import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { IS_THOROUGH } from './repeats.mjs';

const FOLDERS = [...process.env.PATH.split(delimiter), '/usr/sbin'];

/** The tools that tests were skipped for, to be named when the run ends. */
export const missingTools = new Set();

/** The path of the first of these programs that is installed. Without one the test is skipped, which CI forbids. */
export function needTool(test, ...names) {
  const path = names.flatMap((name) => FOLDERS.map((folder) => join(folder, name))).find(existsSync);
  if (path) return path;
  if (IS_THOROUGH) throw new Error(`This test needs ${names.join(' or ')} on the PATH.`);
  missingTools.add(names.join(' or '));
  return test.skip();
}
