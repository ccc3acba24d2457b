import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT, cleanEnv } from '../../test/support/processes.mjs';

export const INSTALL = ['install', '--prefer-offline', '--loglevel=error', '--ignore-scripts'];

const SQLITE = 'node_modules/better-sqlite3';
const COMMAND_TIMEOUT_MS = 600_000;

const scratch = mkdtempSync(join(tmpdir(), 'receivepay-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The README's program, and what its last comment says that it prints. */
export const [, README_PROGRAM] = /^```js\n([^]*?)^```/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'));
export const [, README_OUTPUT] = /console\.log.* \/\/ (.*)/.exec(README_PROGRAM);

/** A folder outside the checkout, and the environment in which commands run there. */
export class Folder {
  constructor(name, env = {}) {
    this.name = name;
    this.path = join(scratch, name);
    // npm may need the machine's own certificate authorities to reach its registry.
    this.env = { ...cleanEnv, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS, ...env };
    mkdirSync(this.path, { recursive: true });
  }

  write(name, content) {
    writeFileSync(join(this.path, name), typeof content === 'string' ? content : JSON.stringify(content));
    return this;
  }

  readJson(name) {
    return JSON.parse(readFileSync(join(this.path, name), 'utf8'));
  }

  attempt(command, args) {
    const options = { cwd: this.path, env: this.env, encoding: 'utf8', timeout: COMMAND_TIMEOUT_MS };
    return spawnSync(command, args, options);
  }

  /** Returns the standard output of a command that must succeed. */
  run(command, args) {
    const { status, error = '', stdout, stderr } = this.attempt(command, args);
    assert.equal(status, 0, `${command} ${args.join(' ')} failed in ${this.name}. ${error}\n${stdout}${stderr}`);
    return stdout;
  }

  /** Runs a server while `use` does, which gets its URL and its banner. Resolves to its exit code. */
  async serving(command, args, use) {
    // In a process group of its own, because npx does not pass every signal on.
    const options = { cwd: this.path, env: this.env, detached: true, stdio: ['ignore', 'pipe', 'inherit'] };
    const server = spawn(command, args, options);
    const closed = once(server, 'close');
    try {
      const banner = String(await Promise.race([once(server.stdout, 'data'), closed]));
      assert.match(banner, /listening on/, `${command} did not start.`);
      await use(/listening on (\S+)/.exec(banner)[1], banner);
    } finally {
      if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid, 'SIGTERM');
    }
    return (await closed)[0];
  }

  get sqliteVersion() {
    return this.readJson(`${SQLITE}/package.json`).version;
  }

  /** The one line with which `serve` must refuse to start. */
  refusalToServe() {
    const { status, stderr } = this.attempt(process.execPath, ['node_modules/.bin/receivepay', 'serve', '--port', '0']);
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*\n$/);
    return stderr;
  }
}

/** What a clone would hold if all the present work were committed. */
export function copyCheckout(folder, isWanted = () => true) {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = execFileSync('git', listing, { cwd: ROOT, encoding: 'utf8' }).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)) && isWanted(name))) {
    mkdirSync(dirname(join(folder.path, file)), { recursive: true });
    cpSync(join(ROOT, file), join(folder.path, file));
  }
  return folder;
}

export function packFreshClone() {
  const clone = copyCheckout(new Folder('clone'));
  const tarball = clone.run('npm', ['pack', '--silent', '--prefer-offline']).trim();
  console.log(`npm pack makes ${tarball} in a fresh clone.`);
  return join(clone.path, tarball);
}

/** Compiling better-sqlite3 12 takes minutes, so the checkout's binary stands in when it is of the same version. */
function compileSqlite(project) {
  const binary = `${SQLITE}/build/Release/better_sqlite3.node`;
  const { version } = JSON.parse(readFileSync(join(ROOT, SQLITE, 'package.json'), 'utf8'));
  if (version === project.sqliteVersion && existsSync(join(ROOT, binary)))
    cpSync(join(ROOT, binary), join(project.path, binary));
  else project.run('npm', ['rebuild', 'better-sqlite3']);
}

/** A project on this Node, with the package installed. */
export function installedProject(source) {
  const project = new Folder('project').write('package.json', { allowScripts: { 'better-sqlite3': true } });
  // A git URL is built by a script.
  project.run('npm', [...INSTALL, ...(source.endsWith('.tgz') ? [] : ['--no-ignore-scripts']), source]);
  const isOnNode20 = process.version.startsWith('v20.');
  assert.equal(parseInt(project.sqliteVersion), isOnNode20 ? 12 : 13);
  if (isOnNode20 && source.endsWith('.tgz')) {
    assert.match(project.refusalToServe(), /has not been compiled for Node v20.*npm rebuild better-sqlite3/);
    compileSqlite(project);
  }
  return project;
}
