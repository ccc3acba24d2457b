import { once } from 'node:events';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { shopOn } from '../support/clients.mjs';
import { MARIADB } from '../support/databases.mjs';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { openClient } from '../support/resellers.mjs';
import { describeOnEachDatabase, openShop, paymentsOf } from '../support/shop.mjs';

/** Starts a move that stays on 20 January, where a receiver hangs. `cutOff` resolves when its connection closes. */
async function abandonMove(shop, mover = shop) {
  let cutOff;
  const receiver = await startReceiver(({ fields }, response) => {
    if (fields.action !== 'recurring_charge') return 200;
    cutOff = once(response, 'close');
  });
  await shop.subscribe({ free_trial: 5, notification_url: receiver.url });
  const move = mover.control('POST', '/clock', { days: 365 });
  while (!cutOff) await receiver.until(receiver.posts.length + 1);
  return { move, cutOff, receiver };
}

const ENDINGS = {
  reset: [409, (shop) => shop.reset()],
  restore: [409, (shop, snapshot) => shop.restore(snapshot)],
  delete: [404, (shop) => shop.delete()],
};

describeOnEachDatabase('A move that waits for a hanging receiver', (site) => {
  const openReseller = () => site.openShop({ ...NEVER_TIMES_OUT, client_type: 'service_provider' });

  for (const [name, [status, end]] of Object.entries(ENDINGS)) {
    it(`is ended by a ${name}, as is its delivery`, async () => {
      const shop = await site.openShop(NEVER_TIMES_OUT);
      const snapshot = await shop.snapshot();
      const { move, cutOff } = await abandonMove(shop);

      await end(shop, snapshot);

      expect((await move).status).to.equal(status);
      await cutOff;
      if (name === 'delete') return;
      expect((await move).body.error).to.include('ended by a reset or a restore');
      expect(await shop.advance({ days: 1 })).to.include({ now: '2030-01-16T09:00:00.000Z', failed_attempts: 0 });
    });

    it(`is ended by a ${name} of the reseller, if it is a client's`, async () => {
      const reseller = await openReseller();
      const snapshot = await reseller.snapshot();
      const { move, cutOff } = await abandonMove(await openClient(site.emulator, reseller));

      await end(reseller, snapshot);

      expect((await move).status).to.be.oneOf([404, 409]);
      await cutOff;
    });
  }

  for (const name of ['reset', 'restore']) {
    it(`is ended by a ${name} of a client that shares the clock, which stays where it got to`, async () => {
      const reseller = await openReseller();
      const client = await openClient(site.emulator, reseller);
      const snapshot = await client.snapshot();
      const { move } = await abandonMove(reseller);

      await ENDINGS[name][1](client, snapshot);

      expect((await move).status).to.equal(409);
      for (const shop of [reseller, client]) expect((await shop.state()).today).to.equal('2030-01-20');
      await reseller.delete();
    });
  }

  it('goes on when the client whose receiver hangs is deleted', async () => {
    const reseller = await openReseller();
    const client = await openClient(site.emulator, reseller);
    const { move, cutOff } = await abandonMove(client, reseller);

    await client.delete();

    await cutOff;
    expect((await move).body.now).to.equal('2031-01-15T09:00:00.000Z');
  });

  it('is not ended by the reset of another account', async () => {
    const [shop, other] = [await site.openShop(), await site.openShop()];
    const receiver = await startReceiver(async () => (await other.reset(), 200));
    await shop.subscribe({ interval: 1, notification_url: receiver.url });

    expect(await shop.advance({ days: 2 })).to.include({ payments: 2, failed_attempts: 0 });
  });

  it('can be ended by that receiver', async () => {
    const shop = await site.openShop(NEVER_TIMES_OUT);
    let hasReset;
    const receiver = await startReceiver(({ fields }) => (fields.charge_id ? void (hasReset = shop.reset()) : 200));
    await shop.subscribe({ free_trial: 5, notification_url: receiver.url });

    expect((await shop.control('POST', '/clock', { days: 9 })).status).to.equal(409);

    await hasReset;
    expect(await paymentsOf(shop)).to.deep.equal([]);
  });
});

describeOnEachDatabase('A resend to a hanging receiver', (site) => {
  it('is ended by a reset', async () => {
    const shop = await site.openShop({ ...NEVER_TIMES_OUT, dialect: 'opengateway' });
    const receiver = await startReceiver(() => (receiver.posts.length === 1 ? 200 : undefined));
    await shop.subscribe({ free_trial: 5, notification_url: receiver.url });
    await shop.advance({ days: 0 });
    const resend = shop.control('POST', '/notifications/1/resend');
    await receiver.until(2);

    await shop.reset();

    expect((await resend).status).to.equal(409);
  });
});

if (MARIADB) {
  describe('Waiting, with two servers on one MariaDB database', () => {
    let first, second;
    before(async () => {
      const database = await MARIADB.create();
      [first, second] = [await startEmulator({ database }), await startEmulator({ database })];
    });
    after(() => Promise.all([first.close(), second.close()]));

    for (const [name, [status, end]] of Object.entries(ENDINGS)) {
      it(`is ended by a ${name} through the other server`, async () => {
        const shop = await openShop(first, NEVER_TIMES_OUT);
        const snapshot = await shop.snapshot();
        const { move, cutOff } = await abandonMove(shop);

        await end(await shopOn(second, shop.client_id), snapshot);

        expect((await move).status).to.equal(status);
        await cutOff;
      });
    }

    it("keeps a message's pause on the other server too", async () => {
      const shop = await openShop(first, { dialect: 'opengateway', delivery_delay_ms: 1_500 });
      const receiver = await startReceiver();
      const asked = performance.now();

      await shop.subscribe({ free_trial: 5, notification_url: receiver.url });
      await receiver.until(1);

      expect(receiver.posts[0].at - asked).to.be.above(1_490);
    });

    it('lets a move through the other server cut a pause short', async () => {
      const shop = await openShop(first, { dialect: 'opengateway', delivery_delay_ms: 60_000 });
      const receiver = await startReceiver();
      await shop.subscribe({ free_trial: 5, notification_url: receiver.url });

      await (await shopOn(second, shop.client_id)).advance({ days: 0 });

      expect(receiver.actions()).to.deep.equal(['new_recurring']);
    });

    it('lets it do so while the first server is waiting to send', async () => {
      const shop = await openShop(first, { dialect: 'opengateway', delivery_delay_ms: 60_000 });
      const receiver = await startReceiver();
      const notifyOnce = () => shop.subscribe({ free_trial: 5, notification_url: receiver.url });
      await notifyOnce();
      await shop.advance({ days: 0 });
      await notifyOnce();
      // A resend sets the receiver's sender going.
      await shop.resend(1);

      await (await shopOn(second, shop.client_id)).advance({ days: 0 });

      expect(receiver.posts.map(({ fields }) => fields.recurring_id)).to.deep.equal(['1000', '1000', '1001']);
    }).timeout(50_000);

    it('keeps a message behind its late reply and its pause, through a move on the other server', async () => {
      const shop = await openShop(first, { dialect: 'opengateway' });
      const [receiver, other] = [await startReceiver(), await shopOn(second, shop.client_id)];
      await shop.addFault({ kind: 'delay', ms: 800, method: 'Recur' });
      const asked = performance.now();

      const late = shop.subscribe({ free_trial: 5, notification_url: receiver.url });
      while ((await other.notifications()).length === 0);
      await Promise.all([other.advance({ days: 0 }), late]);

      expect(receiver.posts[0].at - asked).to.be.above(890);
    });
  });
}
