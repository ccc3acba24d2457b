import { expect } from 'chai';
import { createAccount } from '../../dist/src/runtime/account-lifecycle.js';
import { Runtime } from '../../dist/src/runtime/runtime.js';
import { Session } from '../../dist/src/store/mysql-pool.js';
import { plans } from '../../dist/src/subscriptions/tables.js';
import { DATABASES, MARIADB } from '../support/databases.mjs';

const plan = (name) => ({
  name,
  notification_url: '',
  amount: 1,
  interval: 30,
  free_trial: 0,
  occurrences: 0,
  deleted: false,
});
const eight = (work) => Promise.all(Array.from({ length: 8 }, (_, index) => work(index)));

for (const database of DATABASES) {
  describe(`Work that an account is given at the same time, on ${database.name}`, () => {
    let runtime, id;
    before(async () => (runtime = await Runtime.open({ database: await database.create() })));
    beforeEach(async () => ({ id } = await createAccount(runtime, {})));
    after(() => runtime.close());

    const write = (work) => runtime.directory.write(id, work);
    const read = (work) => runtime.directory.read(id, work);
    const namesIn = async (books) => (await books.all(plans)).map(({ name }) => name);

    it('shows each writer what those before it inserted, changed and removed', async () => {
      const seen = await Promise.all(
        [
          (books) => books.insert(plans, plan('a')),
          (books) => books.insert(plans, plan('b')),
          async (books) => books.update(plans, (await books.all(plans))[0], { name: 'c' }),
          async (books) => books.remove(plans, (await books.all(plans))[1]),
          () => {},
        ].map((change) =>
          write(async (books) => {
            const names = await namesIn(books);
            await change(books);
            return names.join('');
          }),
        ),
      );

      expect(seen).to.deep.equal(['', 'a', 'ab', 'cb', 'c']);
    });

    it('keeps nothing of a writer that throws, or that the database refuses, and all of the others', async () => {
      const results = await Promise.allSettled([
        write((books) => books.insert(plans, plan('a'))),
        write(async (books) => {
          books.insert(plans, plan('thrown'));
          books.account.name = 'thrown';
          await books.flush();
          throw new Error('Refused.');
        }),
        write((books) => books.insert(plans, plan(null))),
        write((books) => books.insert(plans, plan('b'))),
      ]);

      expect(results.map(({ status }) => status)).to.deep.equal(['fulfilled', 'rejected', 'rejected', 'fulfilled']);
      expect(results[3].value.id).to.equal(results[0].value.id + 1);
      expect(await read(namesIn)).to.deep.equal(['a', 'b']);
      expect((await runtime.directory.get(id)).name).not.to.equal('thrown');
    });

    it('gives each of many rows its own new values', async () => {
      const valuesFor = (index) => ({ name: `it's ?; \\ ${index % 7}`, amount: 2 ** 52 + index, interval: 5 });
      await write((books) => Array.from({ length: 600 }, () => books.insert(plans, plan('old'))));

      await write(async (books) => {
        for (const [index, row] of (await books.all(plans)).entries()) books.update(plans, row, valuesFor(index));
      });

      const rows = await read((books) => books.all(plans));
      expect(rows).to.have.length(600);
      rows.forEach((row, index) => expect(row).to.include(valuesFor(index)));
    });

    it('stores any text as it is', async () => {
      const texts = ['"?;', "'", '\\', "\\'; --", 'a\0b\r\n\x1a', '%_`', '😀 é', ''];

      await Promise.all(texts.map((name) => write((books) => books.insert(plans, plan(name)))));

      expect(await read(namesIn)).to.deep.equal(texts);
    });

    it('shows a reader each commit, though it follows another reader at once', async () => {
      for (let count = 1; count <= 20; count++) {
        await Promise.all([write((books) => books.insert(plans, plan('a'))), read(namesIn)]);
        expect(await read(namesIn)).to.have.length(count);
      }
    });

    it("does not fail a reader for another's bad query", async () => {
      const [bad, good] = await Promise.allSettled([
        read((books) => books.values(plans, (query) => query.select('no_such_column'))),
        read((books) => books.count(plans)),
      ]);

      expect([bad.status, good.value]).to.deep.equal(['rejected', 0]);
    });

    if (database !== MARIADB) return;

    it('commits nothing after a statement has failed, even if the work goes on', async () => {
      const stubborn = write(async (books) => {
        books.insert(plans, plan('a'));
        await books.flush();
        books.insert(plans, plan(null));
        await books.count(plans).catch(() => undefined);
      });

      expect(await stubborn.catch((error) => error.code)).to.equal('ER_BAD_NULL_ERROR');
      expect(await read((books) => books.count(plans))).to.equal(0);
    });

    it('shows a reader the commit before it, though an earlier reader is still at work', async () => {
      let started, finish;
      const [hasStarted, mayFinish] = [
        new Promise((resolve) => (started = resolve)),
        new Promise((resolve) => (finish = resolve)),
      ];
      const early = read(async (books) => (started(), await mayFinish, books.count(plans)));
      await hasStarted;

      await write((books) => books.insert(plans, plan('a')));
      const late = await read((books) => books.count(plans)).finally(finish);

      expect([await early, late]).to.deep.equal([0, 1]);
    });

    it('takes no more round trips for eight writers or readers than for one', async () => {
      const { send } = Session.prototype;
      const trips = [];
      Session.prototype.send = function (statements) {
        if (!/^(set|rollback)/.test(statements[0])) trips.push(statements.map((sql) => sql.split(' ')[0]).join(' '));
        return send.call(this, statements);
      };
      try {
        const rows = await eight(() => write((books) => books.insert(plans, plan('a'))));
        await eight(() => runtime.directory.find('id', id));
        expect(await eight((index) => read((books) => books.find(plans, rows[index].id)))).to.deep.equal(rows);
      } finally {
        Session.prototype.send = send;
      }

      expect(trips).to.deep.equal(['start select', 'insert update commit', 'select', 'start select', 'select']);
    });
  });
}
