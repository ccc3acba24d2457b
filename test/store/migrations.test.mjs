import { readFileSync, writeFileSync } from 'node:fs';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect } from 'chai';
import knex from 'knex';
import { migrations } from '../../dist/migrations/index.js';
import { Store } from '../../dist/src/store/store.js';
import { DATABASES, MARIADB, SQLITE, queryMysql } from '../support/databases.mjs';
import { BIN, ROOT } from '../support/processes.mjs';

const runScript = (where, sql) => queryMysql(`${where}?multipleStatements=true`, sql);
const start = async (where) => (await Store.open(where)).close();

async function storedAs(format, database) {
  const fixture = (name) => gunzipSync(readFileSync(`${ROOT}test/fixtures/format-${format}/${name}.gz`));
  const where = await database.create();
  if (database === MARIADB) await runScript(where, fixture('mariadb.sql').toString());
  else writeFileSync(where, fixture('database.sqlite'));
  return where;
}

/** Every table and index but knex's own, as the database describes them, with SQLite's statistics. */
async function schemaOf(database, where) {
  const isOurs = (name) => !name.startsWith('receivepay_migrations');
  if (database === SQLITE) {
    const file = new Database(where);
    const objects = file.prepare('select name, sql from sqlite_schema order by name').all();
    const statistics = file.prepare('select * from sqlite_stat1 order by tbl, idx').all();
    file.close();
    return [...objects.filter(({ name }) => isOurs(name)), ...statistics.filter(({ tbl }) => isOurs(tbl))];
  }
  const tables = (await queryMysql(where, 'show tables')).flatMap(Object.values).filter(isOurs).sort();
  const shown = await runScript(where, tables.map((name) => `show create table ${name}`).join(';'));
  return shown.map(([row]) => row['Create Table'].replace(/ AUTO_INCREMENT=\d+/, ''));
}

async function withKnex(database, where, work) {
  const connection = database === MARIADB ? where : { filename: where };
  const builder = knex({
    client: database === MARIADB ? 'mysql2' : 'better-sqlite3',
    connection,
    useNullAsDefault: true,
  });
  return work(builder).finally(() => builder.destroy());
}

/** Runs a migration, and breaks it off before any change of schema that follows one that worked. Resolves to the runs. */
async function runInPieces(builder, migration) {
  const isChange = ({ sql }) => /^(create|alter)/.test(sql);
  const killed = new Error('Killed.');
  let hasChanged;
  builder.on('query-response', (_, query) => (hasChanged ||= isChange(query)));
  builder.on('query', (query) => {
    if (hasChanged && isChange(query)) throw killed;
  });
  for (let runs = 1; ; runs++) {
    hasChanged = false;
    try {
      await migration(builder);
      return runs;
    } catch (error) {
      if (error !== killed) throw error;
    }
  }
}

for (const database of DATABASES) {
  describe(`Migrations, on ${database.name}`, () => {
    let format1, current;
    before(async () => {
      const where = await storedAs(1, database);
      format1 = await schemaOf(database, where);
      await start(where);
      current = await schemaOf(database, where);
    });

    it('make the schema that format 2 stored', async () => {
      const where = await database.create();
      for (const name of ['001-tables', '002-additions']) await withKnex(database, where, migrations[name]);

      expect(await schemaOf(database, where)).to.deep.equal(await schemaOf(database, await storedAs(2, database)));
    });

    it("leave another program's table alone", async () => {
      const where = await database.create();
      await withKnex(database, where, async (builder) => {
        await builder.schema.createTable('accounts', (table) => void table.string('api_id'));
        const refusal = await start(where).catch((error) => error.message);

        expect(refusal).to.include('has a table "accounts" that is not the emulator\'s');
        expect(await builder('accounts').columnInfo()).to.have.keys('api_id');
      });
    });

    if (database === SQLITE) {
      it('begin with the schema that release 1 made', async () => {
        const where = await database.create();
        await withKnex(database, where, migrations['001-tables']);

        expect(await schemaOf(database, where)).to.deep.equal(format1);
      });
      return;
    }

    it("resume after every statement, and make release 1's schema and then today's", async () => {
      const where = await database.create();
      const [first, ...later] = Object.values(migrations);
      const inPieces = (migration) => withKnex(database, where, (builder) => runInPieces(builder, migration));

      expect(await inPieces(first)).to.be.above(40);
      expect(await schemaOf(database, where)).to.deep.equal(format1);
      for (const migration of later) expect(await inPieces(migration)).to.be.above(1);
      await start(where);
      expect(await schemaOf(database, where)).to.deep.equal(current);
    });

    it('finish what a killed first start of release 1 left', async () => {
      const where = await storedAs(1, database);
      await runScript(
        where,
        `delete from receivepay_migrations; update receivepay_migrations_lock set is_locked = 1;
         drop table import_oddities, email_templates; drop index charges_account_id_subscription_id_index on charges`,
      );

      await start(where);

      expect(await schemaOf(database, where)).to.deep.equal(current);
    });

    it('finish after a kill -9 during the first start', async () => {
      const where = await database.create();
      const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--database', where], { stdio: 'ignore' });
      const exit = once(child, 'exit');
      while (child.exitCode === null && (await queryMysql(where, 'show tables')).length < 5);
      child.kill('SIGKILL');
      await exit;
      expect(await queryMysql(where, 'select name from receivepay_migrations')).to.have.length.below(2);

      await start(where);

      expect(await schemaOf(database, where)).to.deep.equal(current);
    });

    it('leave no text that ignores trailing spaces', () => {
      const collations = current.join().match(/(?<=COLLATE[= ])\w+/g);

      expect(collations).to.have.length(current.length);
      expect([...new Set(collations)].join()).to.be.oneOf(['utf8mb4_nopad_bin', 'utf8mb4_0900_bin']);
    });
  });
}
