import { expect } from 'chai';
import fc from 'fast-check';
import { startReceiver } from '../support/receiver.mjs';
import { repeats } from '../support/repeats.mjs';
import {
  DECLINED_LATER,
  allOf,
  cardNumbered,
  describeOnEachDatabase,
  modernVisa,
  paymentsOf,
} from '../support/shop.mjs';

describeOnEachDatabase('Moving the clock', (site) => {
  it('takes the first payment when the trial ends', async () => {
    const shop = await site.openShop({ now: '2030-01-15' });
    await shop.subscribe({ free_trial: 14 }, { amount: '9.99' });

    await shop.advance({ days: 14 });

    expect(await paymentsOf(shop)).to.deep.equal(['2030-01-29 9.99']);
  });

  it('counts what happened', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    await shop.subscribe({ interval: 3, occurrences: 3, notification_url: (await startReceiver()).url });
    await shop.subscribe({ interval: 3 }, { credit_card: cardNumbered(DECLINED_LATER) });

    expect(await shop.advance({ days: 10 })).to.deep.equal({
      now: '2030-01-25T09:00:00.000Z',
      payments: 2,
      declines: 1,
      expirations: 1,
      notifications: 4,
      webhooks: 0,
      emails: 0,
      failed_attempts: 0,
      failed_deliveries: 0,
    });
  });

  it('counts the attempts that failed, and the deliveries that were given up', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    const { url } = await startReceiver(() => 500);
    await shop.subscribe({ free_trial: 1, interval: 3, notification_url: url });
    await shop.advance({ days: 3 });

    const firstTry = await shop.advance({ to: '2030-01-19' });
    const retries = await shop.advance({ days: 2 });
    await shop.addFault({ kind: 'drop_notification' });
    const dropped = await shop.advance({ days: 1 });

    expect(firstTry).to.include({ notifications: 1, failed_attempts: 1, failed_deliveries: 0 });
    expect(retries).to.include({ notifications: 0, failed_attempts: 5, failed_deliveries: 1 });
    expect(dropped).to.include({ notifications: 1, failed_attempts: 0, failed_deliveries: 1 });
  });

  it("moves by calendar months, to a short month's last day and across a change of DST", async () => {
    const shop = await site.openShop({ now: '2030-01-31T23:30', time_zone: 'America/Chicago' });

    expect((await shop.advance({ months: 1 })).now).to.equal('2030-03-01T05:30:00.000Z');
    expect((await shop.advance({ months: 13 })).now).to.equal('2031-03-29T04:30:00.000Z');
    expect((await shop.control('POST', '/clock', { months: 1, days: 1 })).status).to.equal(400);
  });

  it("bills at midnight in the account's zone, and not a millisecond before", async () => {
    const shop = await site.openShop({ time_zone: 'Asia/Kolkata' });
    await shop.subscribe({ interval: 1 });

    expect((await shop.advance({ to: '2030-01-15T18:29:59.999Z' })).payments).to.equal(0);
    expect((await shop.advance({ to: '2030-01-15T18:30:00.000Z' })).payments).to.equal(1);
  });

  const DST_CHANGES = [
    [
      'America/New_York',
      '2030-03-08',
      ['08T00:00:00-05:00', '09T00:00:00-05:00', '10T00:00:00-05:00', '11T00:00:00-04:00'],
    ],
    [
      'America/New_York',
      '2030-11-01',
      ['01T00:00:00-04:00', '02T00:00:00-04:00', '03T00:00:00-04:00', '04T00:00:00-05:00'],
    ],
    // Havana skips its midnight in spring, and has it twice in autumn.
    [
      'America/Havana',
      '2030-03-08',
      ['08T00:00:00-05:00', '09T00:00:00-05:00', '10T01:00:00-04:00', '11T00:00:00-04:00'],
    ],
    [
      'America/Havana',
      '2030-11-01',
      ['01T00:00:00-04:00', '02T00:00:00-04:00', '03T00:00:00-04:00', '04T00:00:00-05:00'],
    ],
  ];
  for (const [time_zone, now, times] of DST_CHANGES) {
    it(`bills once a day through the DST change after ${now} in ${time_zone}`, async () => {
      const shop = await site.openShop({ time_zone, now, dialect: 'opengateway' });
      await shop.subscribe({ interval: 1 });

      await shop.advance({ days: 3 });

      expect((await allOf(shop, 'Charge')).map(({ date }) => date.slice(8))).to.deep.equal(times);
    });
  }

  it('counts the leap day, which 2100 lacks', async () => {
    const second = async (now) => {
      const shop = await site.openShop({ now });
      await shop.subscribe({ interval: 1 }, { credit_card: { ...cardNumbered('4242424242424242'), exp_year: '2200' } });
      await shop.advance({ days: 1 });
      return (await paymentsOf(shop))[1];
    };

    expect([await second('2032-02-28'), await second('2100-02-28')]).to.deep.equal([
      '2032-02-29 10.00',
      '2100-03-01 10.00',
    ]);
  });

  it('bills more subscriptions in a day than one batch holds, and counts them though other calls help', async () => {
    const shop = await site.openShop();
    await Promise.all(
      Array.from({ length: 6 }, async () => {
        for (let count = 0; count < 90; count++) await shop.subscribe({ occurrences: 2 });
      }),
    );

    let isMoving = true;
    const move = shop.advance({ days: 60 }).finally(() => (isMoving = false));
    while (isMoving) await shop.call('NewCustomer', { first_name: 'Ada', last_name: 'Tester' });

    expect(await move).to.include({ payments: 540, expirations: 540 });
  });

  it('adds up moves that come at the same time', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ interval: 1 });

    await Promise.all([1, 2, 3, 4].map((days) => shop.advance({ days })));

    expect((await shop.state()).now).to.equal('2030-01-25T09:00:00.000Z');
    expect(await paymentsOf(shop)).to.have.length(11);
  });

  it('refuses to go back or to guess, and stays where it is', async () => {
    const shop = await site.openShop();
    const refusals = [
      [{ to: '2030-01-15T08:59:59Z' }, 'never goes back'],
      [{ to: 'tomorrow' }, 'to: expected a date or time'],
      [{ to: '2030-02-30' }, 'to: expected a date or time'],
      [{ days: -1 }, 'days: expected a whole number from 0'],
      [{ days: 1.5 }, 'days: expected a whole number from 0'],
      [{ days: 1, to: '2031-01-01' }, 'Send either'],
      [{ weeks: 1 }, 'not a known field'],
    ];
    for (const [move, message] of refusals) {
      const { status, body } = await shop.control('POST', '/clock', move);
      expect(status).to.equal(400);
      expect(body.error).to.include(message);
    }
    expect((await shop.state()).now).to.equal('2030-01-15T09:00:00.000Z');
  });

  it('leaves the same records after one move of N days as after N moves of one', async () => {
    const receiver = await startReceiver(({ path }) => (path === '/down' ? 500 : 200));
    const subscription = fc.record({
      interval: fc.integer({ min: 1, max: 35 }),
      free_trial: fc.constantFrom(0, 0, 3, 10),
      occurrences: fc.constantFrom(0, 1, 3),
      path: fc.constantFrom('/up', '/down'),
      card: fc.constantFrom('4242424242424242', DECLINED_LATER),
    });
    const settings = fc.record({
      dialect: fc.constantFrom('receivepay', 'opengateway'),
      time_zone: fc.constantFrom('UTC', 'America/New_York', 'America/Havana', 'Australia/Lord_Howe'),
      now: fc.constantFrom('2030-02-25T02:30', '2030-10-01T00:00', '2032-01-30T23:30'),
      failures_allowed: fc.constantFrom(1, 3),
    });

    await fc.assert(
      fc.asyncProperty(
        settings,
        fc.array(subscription, { minLength: 1, maxLength: 3 }),
        fc.integer({ min: 15, max: 45 }),
        async (options, all, days) => {
          const [jumper, walker] = [await site.openShop(options), await site.openShop()];
          for (const { path, card, ...terms } of all) {
            await jumper.subscribe(
              { ...terms, notification_url: receiver.url + path },
              { credit_card: cardNumbered(card) },
            );
          }
          await jumper.v1('POST', '/charges', {
            amount: 500,
            method: modernVisa,
            recur: { interval_unit: 'WEEK', interval_delay: 1 },
          });
          await jumper.advance({ days: 0 });
          await walker.restore(await jumper.snapshot());

          await jumper.advance({ days });
          for (let day = 0; day < days; day++) await walker.advance({ days: 1 });

          expect(await walker.snapshot()).to.deep.equal(await jumper.snapshot());
        },
      ),
      { numRuns: repeats(8) },
    );
  });
});
