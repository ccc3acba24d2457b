import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DATABASES, scratchFolder } from '../support/databases.mjs';
import { openShop, paymentsOf, sharedEmulator, visa } from '../support/shop.mjs';
import { billedBy, migrate } from './migrated.mjs';

const expiringCard = { credit_card: { ...visa, exp_month: '8', exp_year: '2030' } };

describe('Billing on', () => {
  let emulator;
  before(async () => (emulator = await sharedEmulator(DATABASES[0])));

  for (const dialect of ['receivepay', 'opengateway']) {
    it(`bills as a ${dialect} account does once its ends are moved`, async () => {
      const shop = await openShop(emulator, { dialect });
      const ids = [
        await shop.subscribe({ interval: 90 }),
        await shop.subscribe({ interval: 60, occurrences: 3 }),
        await shop.subscribe({ interval: 100, end_date: '2030-03-01' }),
        await shop.subscribe({ interval: 365, occurrences: 1 }),
      ];
      await shop.advance({ days: 10 });

      const { requests, ...result } = await migrate(shop, { bill_on: ['default_end', 'early_end'] });

      expect(result).to.include({ proven: true, billed_on: 4 });
      expect(Object.values(result.decisions).filter(Boolean)).to.deep.equal([]);
      for (const recurring_id of ids) await shop.call('UpdateRecurring', { recurring_id, end_date: '2040-01-01' });
      await shop.advance({ to: '2034-01-01' });
      const legacy = [];
      for (const id of ids) legacy.push(...(await paymentsOf(shop, id)).slice(1).map((payment) => `${id} ${payment}`));
      expect(await billedBy(await openShop(emulator), requests, '2034-01-01')).to.deep.equal(legacy);
    });
  }

  it('lifts only the ends that are named, and keeps the old terms in data', async () => {
    const shop = await openShop(emulator);
    const { plan_id } = await shop.call('NewPlan', { name: 'Two years', amount: '10', interval: 365, occurrences: 2 });
    const open = await shop.subscribe();
    const instalments = await shop.subscribe({ plan_id, interval: 365 });
    const [named, other] = [await shop.subscribe({}, expiringCard), await shop.subscribe({}, expiringCard)];

    const { requestOf, rowOf, proven } = await migrate(shop, {
      bill_on: ['default_end', named],
      calendar_months: true,
    });

    expect(proven).to.equal(true);
    expect(requestOf(open).schedule).to.deep.equal({ interval_unit: 'MONTH', interval_delay: 1, start: '2030-02-14' });
    expect(requestOf(named)).not.to.have.any.keys('max_occurrences');
    expect(requestOf(named).data).to.include({ legacy_end_date: '2030-09-12', legacy_interval: 30 });
    expect(requestOf(other).data).not.to.have.any.keys('legacy_end_date');
    expect(rowOf(other)).to.include({ details: 'early_end: ends on 2030-09-12', billed_on: '' });
    expect(requestOf(instalments).schedule.end).to.equal('2032-01-14');
  });

  it('says so when the legacy server ends one before the cutover', async () => {
    const shop = await openShop(emulator);
    const id = await shop.subscribe({ occurrences: 1 });

    const { rowOf, requestOf } = await migrate(shop, { bill_on: [id], cutover: '2030-02-20' });

    expect(rowOf(id).details).to.equal('ends_before_cutover: ends on 2030-02-14');
    expect(requestOf(id).schedule.start).to.equal('2030-03-16');
  });

  it('refuses what it cannot do', async () => {
    const shop = await openShop(emulator);
    const free = await shop.subscribe({}, { amount: '0' });
    const refusalOf = async (...bill_on) => (await shop.control('POST', '/migration', { bill_on })).body.error;

    expect(await refusalOf('all')).to.include('name default_end, early_end or recurring IDs');
    expect(await refusalOf(7, '8; Default_End\n9')).to.include('These are not: 7, 8, 9.');
    expect(await refusalOf(free)).to.include('it has no request: free');
  });
});

describe('cards.csv', () => {
  it('has a row for each request, and is not replaced once it is filled in', async () => {
    const shop = await openShop(await sharedEmulator(DATABASES[0]));
    await shop.subscribe(
      {},
      { customer: { first_name: 'Νίκος', last_name: 'P', internal_id: 'u7', email: 'n@example.com' } },
    );
    await shop.subscribe({}, { amount: '0' });
    const out = scratchFolder();
    const read = (name) => readFileSync(join(out, name), 'utf8');

    await shop.migrate({ out });
    const empty = read('cards.csv');
    const filled = empty.replace(/\r\n$/, 'card-id\r\n');
    writeFileSync(join(out, 'cards.csv'), filled);
    await shop.migrate({ out });

    expect(empty.split('\r\n')).to.deep.equal([
      '\uFEFFrecurring_id,customer_id,internal_id,email,name,card_last_four,method',
      '1000,1000,u7,n@example.com,Νίκος P,4242,',
      '',
    ]);
    expect([read('cards.csv'), read('cards.new.csv')]).to.deep.equal([filled, empty]);
  });
});
