import { expect } from 'chai';
import { CLIENT_TIMEZONES, shiftOf } from '../../dist/src/values/client-timezone.js';
import { allOf, request } from '../support/shop.mjs';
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
