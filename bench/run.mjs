// `npm run bench` runs every part, and `npm run bench -- throughput` only that one.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { compare } from './compare.mjs';
import { cutover } from './cutover.mjs';
import { latency } from './latency.mjs';
import { mariadb } from './mariadb.mjs';
import { scale } from './scale.mjs';
import { throughput } from './throughput.mjs';

const PARTS = { throughput, mariadb, latency, scale, cutover, compare };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'receivepay-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true })).on('SIGINT', () => process.exit(130));

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of names) {
  console.log(`\n${name}`);
  await PARTS[name](folder);
}
