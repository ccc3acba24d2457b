import { symlinkSync } from 'node:fs';
import { expect } from 'chai';
import { connect, startEmulator } from '../../dist/src/index.js';
import { SQLITE, scratchFolder } from '../support/databases.mjs';
import { receivepay, serve } from '../support/processes.mjs';
import { openShop } from '../support/shop.mjs';

const REFUSAL = /Another server is using the database .*test\.sqlite\./;

const refusalOf = (database) =>
  startEmulator({ database }).then(
    (emulator) => emulator.close().then(() => 'It started.'),
    (error) => error.message,
  );

describe('A SQLite file', () => {
  it('refuses a second emulator of the same process, also through a link, until the first closes', async () => {
    const [database, link] = [await SQLITE.create(), await SQLITE.create()];
    symlinkSync(database, link);
    const first = await startEmulator({ database });

    const refusals = await Promise.all([database, link].map(refusalOf));
    // Those that were refused must not have freed the claim as they left.
    const other = await receivepay(['serve', '--port', '0', '--database', database], { timeout: 60_000 });
    await first.close();

    for (const refusal of [...refusals, other.stderr]) expect(refusal).to.match(REFUSAL);
    expect(other.code).to.equal(1);
    expect(await refusalOf(link)).to.equal('It started.');
  });

  it('lets import and migrate work beside its server, and takes another after a kill', async () => {
    const database = await SQLITE.create();
    const server = await serve(['--database', database]);
    const shop = await openShop(connect(server.url));
    await shop.subscribe();

    const source = ['--from', shop.urls.legacy, '--api-id', shop.api_id, '--now', '2030-01-15T10:00Z'];
    const env = { RECEIVEPAY_SECRET_KEY: shop.secret_key };
    const { stdout } = await receivepay(['import', ...source, '--database', database, '--json'], { env });
    const account = String(JSON.parse(stdout).client_id);
    const migration = await receivepay([
      'migrate',
      '--account',
      account,
      '--out',
      scratchFolder(),
      '--database',
      database,
    ]);

    expect(migration).to.include({ code: 0 });
    expect(await refusalOf(database)).to.match(REFUSAL);
    await server.stop('SIGKILL');
    expect(await refusalOf(database)).to.equal('It started.');
  });
});
