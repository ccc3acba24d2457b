import { expect } from 'chai';
import { CLIENT_TIMEZONES, shiftOf } from '../../dist/src/values/client-timezone.js';
import { SQLITE } from '../support/databases.mjs';
import { openClient } from '../support/resellers.mjs';
import { allOf, asShop, openShop, request, sharedEmulator } from '../support/shop.mjs';
import { openSqliteShop } from './wire.mjs';

describe("A client's timezone", () => {
  it('is as many hours from UTC as its code spells', () => {
    for (const code of CLIENT_TIMEZONES.filter((code) => code !== 'UTC')) {
      const hours = shiftOf(code) / 3_600_000;
      expect(`U${hours < 0 ? 'M' : 'P'}${Math.abs(hours)}`.replace('.', '')).to.equal(code);
    }
  });

  for (const [timezone, time_zone, start, lastCharge, charged] of [
    ['UM5', 'UTC', '01-14T19:00:00+00:00', '01-13T19:00:00+00:00', '01-15T04:00:00+00:00'],
    ['UP55', 'UTC', '01-15T05:30:00+00:00', '01-15T05:30:00+00:00', '01-15T14:30:00+00:00'],
    ['UM35', 'Europe/Berlin', '01-14T20:30:00+01:00', '01-13T20:30:00+01:00', '01-15T06:30:00+01:00'],
  ]) {
    it(`shifts what is shown by ${timezone}, on a server in ${time_zone}`, async () => {
      const shop = await openSqliteShop({ dialect: 'opengateway', timezone, time_zone });

      const id = await shop.subscribe();

      expect(await shop.recurring(id)).to.include({
        start_date: `2030-${start}`,
        last_charge_date: `2030-${lastCharge}`,
      });
      const [{ date, customer }] = await allOf(shop, 'Charge');
      expect([date, customer.date_created]).to.deep.equal([`2030-${charged}`, `2030-${charged}`]);
    });
  }

  it('changes no billing day, and shifts a later payment once', async () => {
    const shop = await openSqliteShop({ dialect: 'opengateway', timezone: 'UM5' });
    const id = await shop.subscribe({ interval: 2 });

    expect(await shop.advance({ to: '2030-01-16T23:59:59Z' })).to.include({ payments: 0 });
    expect(await shop.advance({ to: '2030-01-17T00:00:00Z' })).to.include({ payments: 1 });
    expect(await shop.recurring(id)).to.include({ last_charge_date: '2030-01-16T19:00:00+00:00' });
  });

  for (const timezone of ['UM5', 'UP55']) {
    it(`is undone by an import of a client in ${timezone}, whose copy bills on the same days`, async () => {
      const emulator = await sharedEmulator(SQLITE);
      const reseller = await openShop(emulator, { dialect: 'opengateway', client_type: 'service_provider' });
      const source = await openClient(emulator, reseller, { timezone });
      for (const terms of [{ interval: 7 }, { interval: 30, free_trial: 10 }, { interval: 20, occurrences: 2 }])
        await source.subscribe(terms);
      const { now } = await source.advance({ days: 8 });
      const billedAfter = async (shop) => {
        const { results } = await shop.v1('GET', '/transactions?page_size=100');
        return results.flatMap(({ created }) => (created > now ? [created.slice(0, 10)] : [])).sort();
      };

      const { account } = await emulator.importAccount({ from: source.urls.legacy, ...source.authentication, now });

      const copy = asShop(emulator, account);
      for (const shop of [source, copy]) await shop.advance({ days: 22 });
      const days = ['01-25', '01-29', '02-04', '02-05', '02-12'].map((day) => `2030-${day}`);
      expect([await billedAfter(source), await billedAfter(copy)]).to.deep.equal([days, days]);
    });
  }

  it('shifts nothing in the receivepay dialect', async () => {
    const shop = await openSqliteShop({ timezone: 'UM5' });

    expect(await shop.recurring(await shop.subscribe())).to.include({
      start_date: '2030-01-15',
      last_charge_date: '2030-01-15',
    });
  });

  it('is told apart from time_zone', async () => {
    const { urls } = await openSqliteShop();

    const { status, text } = await request(new URL('/_emulator/accounts', urls.legacy), {
      method: 'POST',
      json: { timezone: 'America/Chicago' },
    });

    expect(status).to.equal(400);
    expect(text).to.include('An IANA name goes in time_zone');
  });
});
