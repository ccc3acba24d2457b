import { expect } from 'chai';
import { DATABASES, MARIADB } from '../support/databases.mjs';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { startOnThisThread } from '../support/same-thread.mjs';
import { openClient } from '../support/resellers.mjs';
import { openShop, paymentsOf, request } from '../support/shop.mjs';

for (const database of DATABASES) {
  describe(`A real-time account, on ${database.name}`, () => {
    const { now: realNow } = Date;
    let where, emulator, shop;

    /** Sets the machine's clock, as this thread sees it. It runs on from there. */
    function setRealTime(time) {
      const offset = Date.parse(time) - realNow();
      Date.now = () => realNow() + offset;
    }

    beforeEach(async () => {
      setRealTime('2030-01-15T09:00:00Z');
      where = await database.create();
      emulator = await startOnThisThread(where);
      shop = await openShop(emulator, { ...NEVER_TIMES_OUT, now: undefined, dialect: 'opengateway' });
    });
    afterEach(async () => {
      Date.now = realNow;
      await emulator.close();
    });

    it('takes its clients through each midnight, and through a move', async () => {
      const parent = await openShop(emulator, { now: undefined, client_type: 'service_provider' });
      const client = await openClient(emulator, parent);
      await client.subscribe({ interval: 1 });

      await parent.advance({ days: 1 });
      setRealTime('2030-01-17T09:00:00Z');

      expect(await paymentsOf(client)).to.deep.equal([15, 16, 17, 18].map((day) => `2030-01-${day} 10.00`));
      for (const each of [parent, client])
        expect(await each.state()).to.include({ today: '2030-01-18', real_time: true });
    });

    it('makes its daily run with no request to prompt it', async () => {
      const receiver = await startReceiver();
      await shop.subscribe({ interval: 1, notification_url: receiver.url });
      await receiver.until(2);

      setRealTime('2030-01-16T00:00:00Z');
      await receiver.until(3);

      expect(receiver.actions()).to.deep.equal(['new_recurring', 'recurring_charge', 'recurring_charge']);
    });

    it('makes it on time while a receiver hangs', async () => {
      let isHanging = true;
      const hanging = await startReceiver((_, response) => void response.on('close', () => (isHanging = false)));
      const healthy = await startReceiver();
      await shop.subscribe({ interval: 1, notification_url: healthy.url });
      await shop.subscribe({ notification_url: hanging.url });
      await Promise.all([hanging.until(1), healthy.until(2)]);

      setRealTime('2030-01-16T00:00:00Z');
      await healthy.until(3);

      expect(isHanging).to.equal(true);
      await shop.reset();
    });

    it('retries a notification by itself', async () => {
      const receiver = await startReceiver(() => (receiver.posts.length === 1 ? 500 : 200));
      await shop.subscribe({ free_trial: 3, notification_url: receiver.url });
      await shop.advance({ days: 0 });

      setRealTime('2030-01-15T09:02:00Z');
      await receiver.until(2);

      expect(receiver.actions()).to.deep.equal(['new_recurring', 'new_recurring']);
    });

    it('adds a move to real time, and goes on from there', async () => {
      await shop.subscribe({ interval: 10 });
      await shop.advance({ days: 15 });

      setRealTime('2030-01-20T09:00:30Z');

      expect((await shop.state()).now).to.match(/^2030-02-04T09:0/);
      expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00', '2030-01-25 10.00', '2030-02-04 10.00']);
    });

    it("does not go back when the machine's clock does", async () => {
      await shop.subscribe();

      setRealTime('2029-06-01T00:00:00Z');

      expect((await shop.state()).now).to.match(/^2030-01-15T09:0/);
    });

    for (const serverCount of database === MARIADB ? [1, 2] : [1]) {
      it(`has caught up before it answers, when ${serverCount} start after a month`, async () => {
        await shop.subscribe({ interval: 1 });
        await emulator.close();
        setRealTime('2030-02-15T09:00:00Z');
        const servers = [];
        while (servers.length < serverCount) servers.push(await startOnThisThread(where));
        emulator = { close: () => Promise.all(servers.map((server) => server.close())) };

        const json = { ...shop.authentication, type: 'GetCharges', format: 'json' };
        const replies = await Promise.all(servers.map(({ url }) => request(`${url}/api`, { method: 'POST', json })));

        for (const { body } of replies) expect(body.results).to.equal(32);
      });
    }

    it('runs the days that it missed while the server was down, each at its own time', async () => {
      const seen = [];
      let restarted;
      const receiver = await startReceiver(async ({ fields }) => {
        await restarted;
        const json = {
          ...shop.authentication,
          type: 'GetRecurring',
          format: 'json',
          recurring_id: fields.recurring_id,
        };
        const { body } = await request(`${emulator.url}/api`, { method: 'POST', json });
        seen.push(body.recurring.last_charge_date.slice(0, 10));
        return 200;
      });
      await shop.subscribe({ interval: 2, free_trial: 1, notification_url: receiver.url });
      await shop.advance({ days: 0 });

      await emulator.close();

      setRealTime('2030-01-20T12:00:00Z');
      restarted = startOnThisThread(where).then((started) => (emulator = started));
      await restarted;
      const account = await emulator.account(shop.client_id);
      await account.advance({ days: 0 });

      expect(seen).to.deep.equal(['0', '2030-01-16', '2030-01-18', '2030-01-20']);
      expect((await account.state()).now).to.match(/^2030-01-20T12:0/);
    });
  });
}
