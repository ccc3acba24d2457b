import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { asShop, openShop as openPlainShop } from '../support/shop.mjs';
import { card, describeModern } from './support.mjs';

const daily = { start: '2030-01-16', interval_unit: 'DAY', interval_delay: 1 };

/** A client that keeps in step. Each call gives the types of the events that it had not seen. */
function pollerOf(shop, since = '2000-01-01T00:00:00Z') {
  return async function poll() {
    const { results } = await shop.v1('GET', `/events?start_date=${since}&page_size=3`);
    since = results.at(-1)?.created ?? since;
    return results.length === 0 ? [] : [...results.map(({ type }) => type), ...(await poll())];
  };
}

const CHARGED = ['transaction.created', 'transaction.authorized'];

describeModern('Polling for events on a stopped clock', (openShop, site) => {
  it('sees each event once, those of the daily run too, and moves neither the clock nor a record', async () => {
    const shop = await openShop({ now: '2030-01-15T23:59:59.999Z' });
    const poll = pollerOf(shop);
    const seen = [];
    for (const step of [shop.charge, shop.subscribe, () => shop.schedule({ schedule: daily }), shop.charge]) {
      await step();
      seen.push(...(await poll()));
    }
    expect(await shop.state()).to.include({ now: '2030-01-15T23:59:59.999Z', today: '2030-01-15' });
    expect((await shop.events()).at(-1).data).to.include({
      created: '2030-01-15T23:59:59.999Z',
      modified: '2030-01-15T23:59:59.999Z',
    });

    await shop.advance({ to: '2030-01-16' });
    seen.push(...(await poll()));
    await shop.charge();
    seen.push(...(await poll()));

    expect(seen)
      .to.deep.equal((await shop.events()).map(({ type }) => type))
      .and.include('transaction.completed');
  });

  it('keeps in step through a purge and a snapshot', async () => {
    const shop = await openShop();
    const poll = pollerOf(shop);
    await shop.charge();
    await poll();

    await shop.rest('POST', '/merchant/purge-test-data');
    await shop.restore(await shop.snapshot());
    await shop.charge();

    expect(await poll()).to.deep.equal(CHARGED);
  });

  it('keeps in step after a snapshot whose clock does not name the last event', async () => {
    const shop = await openShop();
    const poll = pollerOf(shop);
    await shop.charge();
    await poll();
    const snapshot = await shop.snapshot();
    delete snapshot.clock.last_event_at;

    await shop.restore(snapshot);
    await shop.charge();

    expect(await poll()).to.deep.equal(CHARGED);
  });

  it('keeps in step through a restart', async () => {
    const database = await site.database.create();
    let emulator = await startEmulator({ database });
    try {
      const before = await openPlainShop(emulator);
      await before.v1('POST', '/charges', { amount: 1, method: card });
      const [{ created }] = (await before.v1('GET', '/events')).results;
      await emulator.close();

      emulator = await startEmulator({ database });
      const after = asShop(emulator, await emulator.account(before.client_id));
      await after.v1('POST', '/charges', { amount: 1, method: card });

      expect(await pollerOf(after, created)()).to.deep.equal(CHARGED);
    } finally {
      await emulator.close();
    }
  });

  it('gives the same times after one long move as after many short ones', async () => {
    const [long, short] = [await openShop(), await openShop()];
    await long.schedule({ schedule: daily });
    await short.restore(await long.snapshot());

    await long.advance({ days: 4 });
    for (let day = 0; day < 4; day++) await short.advance({ days: 1 });

    expect(await short.events()).to.deep.equal(await long.events());
  });
});
