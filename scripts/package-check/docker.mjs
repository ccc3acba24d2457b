// Follows the Dockerfile and the Compose example with no engine: a stage is a folder, and its Node comes from npm.
// That cannot try the base images, the users or the network between containers.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import { MARIADB, removeScratch } from '../../test/support/databases.mjs';
import { ROOT, freePort } from '../../test/support/processes.mjs';
import { pathWithNode } from './nodes.mjs';
import { Folder, copyCheckout } from './project.mjs';

const EXAMPLE = join(ROOT, 'examples/compose');
const TOKEN = 'package-check';

const linesOf = (file) => readFileSync(join(ROOT, file), 'utf8').match(/^[^#\n].*/gm);

function buildImage() {
  const [everything, ...exceptions] = linesOf('.dockerignore');
  assert.equal(everything, '*');
  const isInContext = (file) => exceptions.includes(`!${file.split('/')[0]}`);
  const stages = {};
  let stage;
  const steps = {
    FROM(text) {
      const [, major, name = 'image'] = /^node:(\d+)-slim(?: AS (\w+))?$/.exec(text);
      stage = stages[name] = { name, env: { PATH: pathWithNode(major), npm_config_prefer_offline: 'true' } };
    },
    WORKDIR: (path) => (stage.folder = new Folder(stage.name + path, stage.env)),
    COPY(text) {
      if (text === '. .') return copyCheckout(stage.folder, isInContext);
      const [, from, pattern] = /^--from=(\w+) (\S+) \.$/.exec(text);
      stage.folder.run('sh', ['-c', `/bin/cp "${new Folder(from).path}"${pattern} .`]);
    },
    RUN: (command) => stage.folder.run('sh', ['-c', command]),
    ENV: (text) => Object.assign(stage.env, Object.fromEntries(text.split(' ').map((pair) => pair.split('=')))),
    VOLUME: (path) => assert.ok(existsSync(join(new Folder(stage.name).path, path)), `${path} was not made.`),
    EXPOSE: (port) => assert.equal(port, stage.env.RECEIVEPAY_PORT),
    USER: (name) => assert.equal(name, 'node'),
    HEALTHCHECK: (text) => (stage.healthCheck = JSON.parse(/ CMD (.*)/.exec(text)[1])),
    ENTRYPOINT: (text) => (stage.entrypoint = JSON.parse(text)),
    CMD: (text) => (stage.command = JSON.parse(text)),
  };
  for (const [, step, text] of linesOf('Dockerfile').map((line) => /^(\w+) (.*)/.exec(line))) {
    assert.ok(step in steps, `This check does not know ${step}.`);
    steps[step](text);
  }
  return stage;
}

/** The container must be healthy while it serves and not afterwards, and stop cleanly. */
async function runContainer(image, { command = image.command, environment }, use) {
  const env = { ...image.env, ...environment, RECEIVEPAY_ADMIN_TOKEN: TOKEN, RECEIVEPAY_PORT: await freePort() };
  const container = new Folder(image.folder.name, env);
  const [program, ...args] = [...image.entrypoint, ...command];
  const isHealthy = () => container.attempt(image.healthCheck[0], image.healthCheck.slice(1)).status === 0;
  const exitCode = await container.serving(program, args, async (url) => {
    assert.ok(isHealthy());
    await use(url);
  });
  assert.deepEqual([exitCode, isHealthy()], [0, false]);
}

async function composeUp(image) {
  const { receivepay, ...others } = parse(readFileSync(join(EXAMPLE, 'compose.yaml'), 'utf8')).services;
  const { hostname, username, password, pathname } = new URL(receivepay.environment.RECEIVEPAY_DATABASE);
  const { MARIADB_USER, MARIADB_PASSWORD, MARIADB_DATABASE } = others[hostname].environment;
  assert.deepEqual([username, password, pathname], [MARIADB_USER, MARIADB_PASSWORD, `/${MARIADB_DATABASE}`]);
  assert.equal(receivepay.depends_on[hostname].condition, 'service_healthy');
  assert.ok('RECEIVEPAY_ADMIN_TOKEN' in receivepay.environment);
  assert.equal(resolve(EXAMPLE, receivepay.build), resolve(ROOT));
  assert.equal(receivepay.ports[0].split(':').at(-1), image.env.RECEIVEPAY_PORT);
  for (const [from, to] of receivepay.volumes.map((volume) => volume.split(':')))
    cpSync(join(EXAMPLE, from), join(new Folder(image.name).path, to));

  assert.ok(MARIADB, 'The Compose example needs MariaDB: set RECEIVEPAY_TEST_MYSQL=mysql://root@127.0.0.1/test.');
  const environment = { ...receivepay.environment, RECEIVEPAY_DATABASE: await MARIADB.create() };
  await runContainer(image, { command: receivepay.command, environment }, async (url) => {
    const ask = async (body) => (await fetch(`${url}/api`, { method: 'POST', body })).text();
    assert.match(await ask('api_id=shop&secret_key=shop-secret&type=GetPlan&plan_id=12'), /Gold/);
    assert.match(await ask('api_id=demo&secret_key=demo-secret&type=GetPlans'), /Monthly/);
  }).finally(removeScratch);
}

export async function docker() {
  const image = buildImage();
  await runContainer(image, {}, async (url) => {
    const headers = { authorization: `Bearer ${TOKEN}` };
    assert.equal((await fetch(`${url}/_emulator/accounts`, { method: 'POST', headers })).status, 200);
  });
  assert.ok(existsSync(join(image.folder.path, 'data/receivepay.sqlite')));
  await composeUp(image);
  console.log('The steps of the Dockerfile and of the Compose example work.');
}
