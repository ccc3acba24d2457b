// Lets `npm start`, `npm test` and `npm pack` work on a fresh clone, and after a pull that changed the dependencies.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const SQLITE = 'node_modules/better-sqlite3';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const versionAt = (path) => existsSync(`${path}/package.json`) && readJson(`${path}/package.json`).version;
// `npm pack --dry-run` would pass its flag on.
const npm = (command) => execSync(`npm ${command} --no-dry-run`, { stdio: ['ignore', process.stderr, process.stderr] });

const { '': project, ...locked } = readJson('package-lock.json').packages;
const needed = Object.keys({ ...project.dependencies, ...project.devDependencies });

/** The lock file has better-sqlite3 12, for Node 20. Where it can run, 13 takes its place, and needs no compiler. */
const canRun13 = Number(process.versions.napi) >= 10;

function isAsLocked([path, { version }]) {
  const found = versionAt(path);
  // What only 12 depends on leaves with it.
  if (!found) return !needed.includes(path.replace('node_modules/', ''));
  return found === version || (path === SQLITE && canRun13 && parseInt(found) === 13);
}

const sqliteWorks = () =>
  spawnSync(process.execPath, ['-e', "new (require('better-sqlite3'))(':memory:')"]).status === 0;

if (!Object.entries(locked).every(isAsLocked)) {
  console.error('Installing dependencies.');
  npm('ci --include=dev --ignore-scripts');
}

if (!process.argv.includes('--without-sqlite') && !sqliteWorks()) {
  if (canRun13) npm('install --include=dev --ignore-scripts --no-save better-sqlite3@13');
  else {
    console.error('Compiling SQLite, which can take a few minutes, once. Node 22.14 and later do without.');
    npm('rebuild better-sqlite3');
  }
}
