import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { inParallel, shopOn } from '../support/clients.mjs';
import { DATABASES } from '../support/databases.mjs';
import { serve } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { allOf, openShop } from '../support/shop.mjs';

for (const database of DATABASES) {
  describe(`After kill -9, on ${database.name}`, () => {
    let where, server, shop;

    beforeEach(async () => {
      where = await database.create();
      server = await serve(['--database', where]);
      shop = await openShop(connect(server.url), { dialect: 'opengateway' });
    });

    async function restart() {
      await server.stop('SIGKILL');
      server = await serve(['--database', where]);
      shop = await shopOn(server, shop.client_id);
    }

    it('every acknowledged call is there, and no call is there in part', async () => {
      const acknowledged = [];
      for (const goal of [40, 80, 120]) {
        const subscribeUntilKilled = async () => {
          for (;;) if (acknowledged.push(await shop.subscribe()) === goal) process.kill(server.pid, 'SIGKILL');
        };
        await Promise.allSettled(Array.from({ length: 8 }, subscribeUntilKilled));
        await restart();
      }

      const stored = (await allOf(shop, 'Recurring')).map(({ id }) => Number(id));
      expect(stored).to.include.members(acknowledged);
      expect(new Set(acknowledged).size).to.equal(acknowledged.length);
      expect((await allOf(shop, 'Charge')).map(({ recurring_id }) => Number(recurring_id))).to.deep.equal(stored);
      expect(await allOf(shop, 'Customer')).to.have.length(stored.length);
      expect((await shop.v1('GET', '/recurring/charges')).total_entries).to.equal(stored.length);
    });

    itAtLength('a clock move goes on from where it was, and makes every payment exactly once', async () => {
      // More than one batch a day, so that a kill can land between two of them.
      await inParallel(600, () => shop.subscribe({ interval: 1 }));
      const total = async () => Number((await shop.call('GetCharges', { limit: 1 })).total_results);

      for (const goal of [1_500, 3_500]) {
        const move = shop.advance({ to: '2030-01-30' }).catch(() => 'cut off');
        while ((await total()) < goal);
        await restart();
        expect(await move).to.equal('cut off');
      }
      await shop.advance({ to: '2030-01-30' });

      const payments = (await allOf(shop, 'Charge')).map(
        ({ recurring_id, date }) => `${recurring_id} ${date.slice(0, 10)}`,
      );
      expect([payments.length, new Set(payments).size]).to.deep.equal([600 * 16, 600 * 16]);
    });

    itAtLength('every notification arrives at least once, and in order', async () => {
      const receiver = await startReceiver(() => {
        if ([25, 60].includes(receiver.posts.length)) process.kill(server.pid, 'SIGKILL');
        return 200;
      });
      await inParallel(6, () => shop.subscribe({ interval: 2, occurrences: 12, notification_url: receiver.url }));

      for (let kills = 0; kills < 2; kills++) {
        expect(await shop.advance({ to: '2030-03-01' }).catch(() => 'cut off')).to.equal('cut off');
        await restart();
      }
      await shop.advance({ to: '2030-03-01' });

      const queued = await shop.notifications();
      expect(queued.filter(({ status }) => status !== 'delivered')).to.deep.equal([]);
      expect(receiver.posts.length).to.be.above(queued.length);
      for (let id = 1000; id < 1006; id++) {
        const isTheirs = ({ fields }) => fields.recurring_id === `${id}`;
        const arrived = receiver.posts.filter(isTheirs).filter(({ body }, index, all) => body !== all[index - 1]?.body);
        expect(arrived.map(({ fields }) => fields)).to.deep.equal(queued.filter(isTheirs).map(({ fields }) => fields));
      }
    });
  });
}
