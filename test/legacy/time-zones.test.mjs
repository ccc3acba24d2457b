import { expect } from 'chai';
import { allOf } from '../support/shop.mjs';
import { listed, recur } from './helpers.mjs';
import { openSqliteShop } from './wire.mjs';

const chargeTimes = async (shop) => (await allOf(shop, 'Charge')).map(({ date }) => date);

describe('Legacy dates outside UTC', () => {
  for (const [time_zone, today, time] of [
    ['Pacific/Honolulu', '2030-01-14', '23:00:00-10:00'],
    ['America/St_Johns', '2030-01-15', '05:30:00-03:30'],
    ['Asia/Kathmandu', '2030-01-15', '14:45:00+05:45'],
  ]) {
    it(`shows the local day and time in ${time_zone}`, async () => {
      for (const [dialect, shown] of [
        ['receivepay', `${today} ${time.slice(0, 8)}`],
        ['opengateway', `${today}T${time}`],
      ]) {
        const shop = await openSqliteShop({ time_zone, dialect });

        expect((await recur(shop)).start_date).to.equal(today);
        expect(await chargeTimes(shop)).to.deep.equal([shown]);
      }
    });
  }

  for (const [change, time_zone, now, times] of [
    ['into summer time', 'America/New_York', '2030-03-09', ['03-10T00:00:00-05:00', '03-11T00:00:00-04:00']],
    ['out of summer time', 'America/New_York', '2030-11-02', ['11-03T00:00:00-04:00', '11-04T00:00:00-05:00']],
    [
      'over a midnight that is skipped',
      'America/Havana',
      '2030-03-09',
      ['03-10T01:00:00-04:00', '03-11T00:00:00-04:00'],
    ],
  ]) {
    it(`charges once a day ${change}`, async () => {
      const shop = await openSqliteShop({ time_zone, now: `${now}T12:00:00`, dialect: 'opengateway' });
      await shop.subscribe({ interval: 1, free_trial: 1 });

      await shop.advance({ days: 2 });

      expect(await chargeTimes(shop)).to.deep.equal(times.map((time) => `2030-${time}`));
    });
  }

  it('gives each date of a subscription the offset of its own day', async () => {
    const shop = await openSqliteShop({ time_zone: 'Europe/Berlin', dialect: 'opengateway' });

    expect(await shop.recurring(await shop.subscribe({ interval: 90 }))).to.include({
      start_date: '2030-01-15T00:00:00+01:00',
      next_charge_date: '2030-04-15T00:00:00+02:00',
    });
  });

  it('compares filters with local midnight', async () => {
    const shop = await openSqliteShop({ time_zone: 'Pacific/Honolulu' });
    await shop.subscribe();

    expect(await listed(shop, 'Recurring', { created_after: '2030-01-14T10:00:00Z' })).to.deep.equal([0]);
    expect(await listed(shop, 'Recurring', { created_after: '2030-01-14T10:00:01Z' })).to.deep.equal([]);
    expect(await listed(shop, 'Charge', { end_date: '2030-01-15' })).to.deep.equal([0]);
    expect(await listed(shop, 'Charge', { start_date: '2030-01-15' })).to.deep.equal([]);
  });
});
