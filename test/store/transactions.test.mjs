import { expect } from 'chai';
import { Store } from '../../dist/src/store/store.js';
import { DATABASES, MARIADB } from '../support/databases.mjs';

for (const database of DATABASES) {
  describe(`Transactions, on ${database.name}`, () => {
    let store;
    beforeEach(async () => {
      store = await Store.open(await database.create());
    });
    afterEach(() => store.close());

    const put = (connection, id, text) =>
      connection.run('replace into health_checks (id, padding) values (?, ?)', [id, text]);
    const rows = () =>
      store.transaction('read', (connection) => connection.all('select id, padding from health_checks order by id'));

    it('that come together still fail alone, and leave nothing behind', async () => {
      const write = (id) =>
        store.transaction('write', async (connection) => {
          await put(connection, id, 'written');
          if (id === 2) throw new Error('Refused after writing.');
        });

      const results = await Promise.allSettled([1, 2, 3].map(write));

      expect(results.map(({ status }) => status)).to.deep.equal(['fulfilled', 'rejected', 'fulfilled']);
      expect((await rows()).map(([id]) => id)).to.deep.equal([1, 3]);
    });

    if (database !== MARIADB) return;

    it('are tried again after a deadlock', async () => {
      let tries = 0;
      let release;
      const bothHoldOne = new Promise((resolve) => (release = resolve));
      const lockInOrder = (first, second) =>
        store.transaction('write', async (connection) => {
          await put(connection, first, `from ${first}`);
          if (++tries === 2) release();
          await bothHoldOne;
          await put(connection, second, `from ${first}`);
        });

      await Promise.all([lockInOrder(1, 2), lockInOrder(2, 1)]);

      const [[, one], [, two]] = await rows();
      expect([tries, one]).to.deep.equal([3, two]);
    });
  });
}
