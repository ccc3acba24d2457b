import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { migrations } from '../../dist/migrations/index.js';
import { DATABASES, scratchFolder } from '../support/databases.mjs';
import { ROOT, run } from '../support/processes.mjs';
import { request } from '../support/shop.mjs';

const NAMES = Object.keys(migrations);

const knex = (command, database, cwd = ROOT) =>
  run(process.execPath, [`${ROOT}node_modules/knex/bin/cli.js`, command], {
    cwd,
    env: { RECEIVEPAY_DATABASE: database },
  });

async function outputOf(command, database) {
  const { code, stdout, stderr } = await knex(command, database);
  expect({ code, stderr }, stdout).to.deep.equal({ code: 0, stderr: '' });
  return stdout;
}

describe("knex's own commands", () => {
  let emulator;
  afterEach(() => emulator?.close());

  for (const { name, create } of DATABASES) {
    it(`migrate and seed ${name} for the server, and a second seeding changes nothing`, async () => {
      const database = await create();

      expect(await outputOf('migrate:latest', database)).to.include(`run: ${NAMES.length} migrations`);
      await outputOf('seed:run', database);
      emulator = await startEmulator({ database, demo: false });
      const demo = await emulator.account(1);
      const plans = `${emulator.url}/_emulator/accounts/1/plans`;
      await request(plans, { method: 'POST', json: { name: 'Mine', amount: '1.00', interval: 30 } });
      await outputOf('seed:run', database);

      expect(demo.api_id).to.equal('demo');
      expect((await request(plans)).body.total).to.equal(5);
      expect((await request(`${emulator.url}/_emulator/accounts`)).body.total).to.equal(1);
    });

    it(`follow the server on ${name}, with one migration after it`, async () => {
      const database = await create();
      expect(await outputOf('migrate:up', database)).to.include(NAMES[0]);
      emulator = await startEmulator({ database });

      const outputs = await Promise.all(
        ['list', 'status', 'latest'].map((what) => outputOf(`migrate:${what}`, database)),
      );

      for (const list of outputs.slice(0, 2)) expect(list).to.include(NAMES.at(-1)).and.include('No Pending');
      expect(outputs[2]).to.include('Already up to date');
    });
  }

  it('say in one line that the build is missing, or that the database is none', async () => {
    const unbuilt = scratchFolder();
    copyFileSync(`${ROOT}knexfile.js`, join(unbuilt, 'knexfile.js'));
    symlinkSync(`${ROOT}node_modules`, join(unbuilt, 'node_modules'));

    expect(await knex('migrate:latest', ':memory:', unbuilt)).to.include({
      code: 1,
      stderr: 'error: The migrations are not compiled. Run `npm run build` first.\n',
    });
    expect(await knex('migrate:latest', 'postgres://127.0.0.1/shop')).to.include({
      code: 1,
      stderr: 'error: The database must be the path of a SQLite file, :memory:, or a mysql:// URL.\n',
    });
  });
});
