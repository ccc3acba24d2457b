// Node 22 and 24, from the npm package `node`, on what looks like a machine with no compiler.
import assert from 'node:assert/strict';
import { existsSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Folder, INSTALL, copyCheckout } from './project.mjs';
import { NODE_TEST, runUnder } from './runners.mjs';

const TOOLS = ['npm', 'sh', 'env', 'mkdir', 'rm'];

const find = (tool) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, tool))
    .find(existsSync);

/** A `PATH` that has this Node, npm and a shell, and no compiler, make or Python. */
export function pathWithNode(major) {
  const folder = new Folder(`node-${major}`);
  const bin = join(folder.path, 'node_modules/node/bin');
  if (existsSync(bin)) return bin;
  folder.write('package.json', { allowScripts: { node: true } });
  folder.run('npm', [...INSTALL, '--no-ignore-scripts', `node@${major}`]);
  for (const tool of TOOLS) symlinkSync(find(tool), join(bin, tool));
  return bin;
}

export async function nodes(source) {
  for (const major of [22, 24]) {
    const project = new Folder(`project-${major}`, { PATH: pathWithNode(major) }).write('package.json', {});
    assert.match(project.run('node', ['--version']), new RegExp(`^v${major}\\.`));
    project.run('npm', [...INSTALL, '--no-ignore-scripts', source]);

    const { packages } = project.readJson('package-lock.json');
    const withScripts = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
    assert.deepEqual([parseInt(project.sqliteVersion), withScripts], [13, []]);
    runUnder(project, NODE_TEST);
    if (process.version.startsWith('v20.'))
      assert.match(project.refusalToServe(), /needs Node 22\.14 or later, and this is v20.*better-sqlite3@12/);
    console.log(`On Node ${major} it works with better-sqlite3 13, no compiler and no install script.`);
  }

  const clone = copyCheckout(new Folder('clone-22', { PATH: pathWithNode(22), npm_config_prefer_offline: 'true' }));
  await clone.serving('npm', ['start', '--silent', '--', '--port', '0'], async (url) =>
    assert.equal((await fetch(`${url}/healthz`)).status, 200),
  );
  console.log('On Node 22, npm start works in a fresh clone with no compiler.');
}
