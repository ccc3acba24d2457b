import { expect } from 'chai';
import fc from 'fast-check';
import { repeats } from '../support/repeats.mjs';
import { describeModern } from './support.mjs';

// These two are 26 hours apart, so their dates can differ by two days.
const [FAR_WEST, FAR_EAST] = ['Etc/GMT+12', 'Pacific/Kiritimati'];
const DAY_MS = 86_400_000;
const dayAfter = (date, days = 1) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

describeModern("The merchant's timezone", (openShop) => {
  /** A shop that bills every day from tomorrow on. `paid` gives the due dates of its payments. */
  async function billingDaily(options) {
    const shop = await openShop(options);
    const start = dayAfter((await shop.state()).today);
    const recurringCharge = await shop.schedule({ schedule: { start, interval_unit: 'DAY', interval_delay: 1 } });
    const paid = async () =>
      (await shop.occurrences(recurringCharge)).flatMap(({ due_date, transactions = [] }) =>
        transactions.map(() => due_date),
      );
    return { ...shop, start, paid, moveTo: (timezone) => shop.put('/merchant', { timezone }) };
  }

  it("is the account's zone until a reset, and must be an IANA name", async () => {
    const shop = await billingDaily();
    expect(await shop.refusal('PUT', '/merchant', { timezone: 'Mars/Olympus' })).to.equal(
      '422 invalid_data timezone invalid',
    );

    expect(await shop.moveTo('America/Chicago')).to.include({ timezone: 'America/Chicago' });

    expect(await shop.state()).to.include({ time_zone: 'America/Chicago', now: '2030-01-15T09:00:00.000Z' });
    expect(await shop.advance({ to: '2030-01-16T05:59:59Z' })).to.include({ payments: 0 });
    expect(await shop.advance({ to: '2030-01-16T06:00:00Z' })).to.include({ payments: 1 });
    await shop.reset();
    expect(await shop.get('/merchant')).to.include({ timezone: 'UTC' });
  });

  it('lets a day that has been billed last longer, further west, even through a snapshot', async () => {
    const shop = await billingDaily();
    await shop.advance({ to: '2030-01-16T01:00:00Z' });

    await shop.moveTo('America/Chicago');
    await shop.restore(await shop.snapshot());

    await shop.advance({ to: '2030-01-16T02:00:00Z' });
    expect(await shop.state()).to.include({ today: '2030-01-16' });
    expect(await shop.advance({ to: '2030-01-17T05:59:59Z' })).to.include({ payments: 0 });
    await shop.advance({ to: '2030-01-17T06:00:00Z' });
    expect(await shop.paid()).to.deep.equal(['2030-01-16', '2030-01-17']);
  });

  it('leaves the type of every legacy charge as it is, also of one stored with no day', async () => {
    const shop = await openShop({ now: '2030-01-15T01:00:00Z' });
    const credit_card = { card_num: '4242424242424242', exp_month: 12, exp_year: 2035, name: 'Joe Sample' };
    const recur = () => shop.call('Recur', { amount: 5, credit_card, recur: { interval: 1 } });
    await recur();
    await shop.advance({ days: 1 });
    const snapshot = await shop.snapshot();
    for (const row of snapshot.tables.charges.rows) row.made_on = null;
    await shop.restore(snapshot);

    await shop.put('/merchant', { timezone: 'America/Chicago' });
    await recur();

    const { charges } = await shop.call('GetCharges', { sort_dir: 'asc' });
    expect(charges.charge.map(({ type }) => type).join()).to.equal(
      'recurring_charge,recurring_repeat,recurring_charge',
    );
  });

  it('does not take a day that has been billed for one that a migration must still bill', async () => {
    const shop = await billingDaily({ now: '2030-01-16T01:00:00Z' });
    await shop.moveTo('America/Chicago');
    expect((await shop.control('POST', '/migration', {})).body).to.include({ cutover: '2030-01-16' });
  });

  it('runs the days that have begun further east, each in its turn, with the clock standing', async () => {
    const shop = await billingDaily({ now: '2030-01-16T11:00:00Z', time_zone: FAR_WEST });

    await shop.moveTo(FAR_EAST);

    expect(await shop.paid()).to.deep.equal(['2030-01-16', '2030-01-17']);
    expect(await shop.state()).to.include({ now: '2030-01-16T11:00:00.000Z', today: '2030-01-17' });
    expect((await shop.get('/transactions')).results.map(({ status }) => status)).to.deep.equal([
      'AUTHORIZED',
      'COMPLETED',
    ]);
  });

  for (const [clock, now] of [
    ['stopped', '2030-03-08T09:00:00Z'],
    ['real-time', undefined],
  ]) {
    it(`bills every day once, however it changes on a ${clock} clock`, async () => {
      const zone = fc.constantFrom(FAR_WEST, 'America/Chicago', 'UTC', 'Asia/Kolkata', FAR_EAST);
      const steps = fc.array(fc.tuple(zone, fc.nat(30)), { minLength: 3, maxLength: 6 });
      const property = fc.asyncProperty(steps, async (changes) => {
        const shop = await billingDaily({ now });
        let latest = '';
        for (const [timezone, hours] of changes) {
          await shop.moveTo(timezone);
          const time = Date.parse((await shop.state()).now);
          const arrival = hours > 0 ? time + hours * 3_600_000 : time;
          if (hours > 0) await shop.advance({ to: new Date(arrival).toISOString() });
          latest = [
            latest,
            ...[time, arrival].map((at) => new Date(at).toLocaleDateString('en-CA', { timeZone: timezone })),
          ]
            .sort()
            .at(-1);
        }
        await shop.advance({ to: `${dayAfter(latest, 2)}T12:00:00` });

        const paid = await shop.paid();
        expect(paid).to.deep.equal(paid.map((_, index) => dayAfter(shop.start, index)));
        expect(paid.at(-1)).to.equal(dayAfter(latest, 2));
      });
      await fc.assert(property, { numRuns: repeats(6) });
    });
  }
});
