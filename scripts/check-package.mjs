// Packs a fresh copy of the checkout, installs the tarball elsewhere, and uses it as projects would.
// Name some of the parts to run only those. `--from git+file://$PWD` tries a git URL in place of the tarball.
import { parseArgs } from 'node:util';
import { docker } from './package-check/docker.mjs';
import { nodes } from './package-check/nodes.mjs';
import { installedProject, packFreshClone } from './package-check/project.mjs';
import { runners } from './package-check/runners.mjs';
import { usage } from './package-check/usage.mjs';

const { values, positionals } = parseArgs({ options: { from: { type: 'string' } }, allowPositionals: true });

let source = values.from;
let project;
const theSource = () => (source ??= packFreshClone());
const theProject = () => (project ??= installedProject(theSource()));

const PARTS = {
  usage: () => usage(theProject()),
  runners: () => runners(theProject()),
  nodes: () => nodes(theSource()),
  docker,
};

if (!positionals.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]();
