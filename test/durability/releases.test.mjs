import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { Runtime } from '../../dist/src/runtime/runtime.js';
import { DATABASES, MARIADB, queryMysql, scratchFolder } from '../support/databases.mjs';
import { ROOT, receivepay } from '../support/processes.mjs';
import { readingsOf } from '../support/readings.mjs';
import { asShop, modernVisa, openShop } from '../support/shop.mjs';

const FIXTURES = `${ROOT}test/fixtures`;

for (const database of DATABASES) {
  describe(`What another release stored, on ${database.name}`, () => {
    let emulator;
    afterEach(() => emulator?.close());

    /** The fixtures' URLs belong to nobody, so nothing may be sent. */
    const open = async (where) => (emulator = await startEmulator({ database: where, notifyAllow: [] }));

    for (const format of readdirSync(FIXTURES).filter((name) => name.startsWith('format-'))) {
      const fixture = (name) => gunzipSync(readFileSync(`${FIXTURES}/${format}/${name}.gz`));

      async function openDatabase() {
        const where = await database.create();
        if (database === MARIADB)
          await queryMysql(`${where}?multipleStatements=true`, fixture('mariadb.sql').toString());
        else writeFileSync(where, fixture('database.sqlite'));

        return asShop(await open(where), await emulator.account(1));
      }

      it(`opens whole and goes on billing, as a database of ${format}`, async () => {
        expect(await readingsOf(await openDatabase())).to.deep.equal(JSON.parse(fixture('readings.json')));
      });

      it(`dates a new event after the stored ones, in a database of ${format}`, async () => {
        const shop = await openDatabase();
        const [{ created }] = (await shop.v1('GET', '/events')).results;

        await shop.v1('POST', '/charges', { amount: 1, method: modernVisa });

        expect(await shop.v1('GET', `/events?start_date=${created}`)).to.include({ total_entries: 2 });
      });

      if (format === 'format-1') {
        it(`finds the customers of ${format} whatever their accents, and resets its account`, async () => {
          const stored = await openDatabase();
          const restored = await openShop(emulator);
          await restored.restore(JSON.parse(fixture('snapshot.json')));

          for (const shop of [stored, restored]) {
            const { customers } = await shop.call('GetCustomers', { first_name: 'ZOE' });
            expect(customers.customer[0].first_name).to.equal('Zoë');
          }
          await stored.reset();
          expect(await stored.state()).to.include({ timezone: 'UTC', client_type: 'end_user' });
        });
      } else {
        it(`keeps the clients, checkouts, signatures and imports of ${format}`, async () => {
          const shop = await openDatabase();
          const { clients } = await shop.call('GetClients');
          const client = asShop(emulator, await emulator.account(clients.client[0].id));
          const [signed] = (await shop.v1('GET', '/transactions?qf=reference:signed')).results;

          expect(await shop.state()).to.include({ timezone: 'UM5', deliveries_at_once: 2, delivery_timeout_ms: 900 });
          expect((await shop.requests())[0].ignored_fields).to.deep.equal(['colour']);
          expect(await client.recurring(1000)).to.include({ status: 'active' });
          expect(await shop.approveCheckout()).to.include({ status: 'approved' });
          expect(signed.gratuity).to.equal(600);
          expect(await shop.v1('GET', `/signatures/${signed.signature_id}`)).to.include({ data: 'A. Tester' });
          expect(await (await emulator.account(3)).migrate({ out: scratchFolder() })).to.include({ proven: true });
        });
      }

      it(`restores whole and goes on billing, as a snapshot of ${format}`, async () => {
        const shop = await openShop(await open(await database.create()));

        await shop.restore(JSON.parse(fixture('snapshot.json')));

        expect(await readingsOf(shop)).to.deep.equal(JSON.parse(fixture('readings.json')));
      });
    }

    it('is refused if that release is newer', async () => {
      const where = await database.create();
      await (await open(where)).close();
      const sql = "insert into receivepay_migrations (name, batch) values ('999-from-the-future', 2)";
      if (database === MARIADB) await queryMysql(where, sql);
      else new Database(where).exec(sql).close();

      const { code, stderr } = await receivepay(['serve', '--port', '0', '--database', where]);

      expect(code).to.equal(1);
      expect(stderr).to.match(/^error: The database .* was written by a newer release.*\n$/);
    });
  });
}

for (const database of DATABASES) {
  describe(`A wide record of format 1, on ${database.name}`, () => {
    it("makes its account's batches small", async () => {
      const where = await database.create();
      const stored = gunzipSync(
        readFileSync(`${FIXTURES}/format-1/${database === MARIADB ? 'mariadb.sql' : 'database.sqlite'}.gz`),
      );
      const widen = `update transactions set data = '{"note":"${'x'.repeat(900_000)}"}' where id = 1`;
      if (database === MARIADB) await queryMysql(`${where}?multipleStatements=true`, `${stored}\n${widen}`);
      else {
        writeFileSync(where, stored);
        new Database(where).exec(widen).close();
      }

      const runtime = await Runtime.open({ database: where });
      const size = await runtime.directory.read(1, (books) => books.batchSize).finally(() => runtime.close());

      expect(size).to.equal(5);
    });
  });
}
