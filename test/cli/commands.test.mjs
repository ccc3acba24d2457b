import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { DATABASES, scratchFolder } from '../support/databases.mjs';
import { ROOT, receivepay } from '../support/processes.mjs';
import { openShop, paymentsOf, asShop } from '../support/shop.mjs';

describe('The commands', () => {
  let emulator;
  before(async () => {
    emulator = await startEmulator({ demo: true });
  });
  after(() => emulator.close());

  const command = (...args) => receivepay(args, { env: { RECEIVEPAY_URL: emulator.url } });
  const json = async (...args) => JSON.parse((await command(...args, '--json')).stdout);

  it('make an account, call it, move its clock, and save and restore it', async () => {
    const { client_id, api_id, ...account } = await json(
      'account',
      'create',
      '--now',
      '2030-01-15',
      '--time-zone',
      'Asia/Tokyo',
    );
    const card = ['card_num=4242424242424242', 'name=Zoë A=B', 'exp_month=12', 'exp_year=2099'].map(
      (field) => `credit_card.${field}`,
    );
    expect(account).to.include({ time_zone: 'Asia/Tokyo', today: '2030-01-15' });

    expect(await json('call', 'Recur', 'amount=9.99', 'recur.interval=30', ...card, '--account', api_id)).to.include({
      recurring_id: 1000,
    });
    const file = join(scratchFolder(), 'snapshot.json');
    writeFileSync(file, (await command('account', 'snapshot', api_id)).stdout);
    expect(await json('clock', '--account', `${client_id}`, '--days', '60')).to.include({ payments: 2 });
    await command('account', 'restore', api_id, file);

    expect(await json('clock', '--account', api_id)).to.include({ today: '2030-01-15' });
    expect((await command('call', 'GetCustomers', '--account', api_id)).stdout).to.include(
      '<last_name>A=B</last_name>',
    );
    expect((await command('account', 'list')).stdout).to.match(/^client_id +name +api_id.*\n1 +Demo +demo/);
  });

  it('find an account by an api_id that is all digits', async () => {
    const { client_id } = await json('account', 'create', '--api-id', '12345');

    expect(await json('account', 'show', '12345')).to.include({ client_id });
  });

  it('exit with 1 and the reason when something is refused', async () => {
    const refusals = [
      [['call', 'GetRecurring', 'recurring_id=7'], 'recurring_id 7 does not exist'],
      [['call', 'Recur', 'amount'], 'Expected a field as name=value'],
      [['clock', '--to', '1999-01-01'], 'never goes back'],
      [['account', 'show', 'nobody'], 'No account has the client_id or api_id nobody'],
      [
        ['migrate', '--account', '1', '--out', 'x', '--database', join(scratchFolder(), 'none.sqlite')],
        'There is no database',
      ],
    ];
    for (const [args, message] of refusals) {
      const { code, stderr } = await command(...args);
      expect(code).to.equal(1);
      expect(stderr)
        .to.match(/^error: .*\n$/)
        .and.include(message);
    }
  });

  for (const database of DATABASES) {
    it(`import into ${database.name} with the key from the environment, and migrate from there`, async () => {
      const source = await openShop(emulator, { dialect: 'opengateway' });
      await source.subscribe({ occurrences: 3 });
      const [where, out] = [await database.create(), join(scratchFolder(), 'new/folder')];
      const importWith = (key) =>
        receivepay(
          [
            'import',
            '--from',
            source.urls.legacy,
            '--api-id',
            source.api_id,
            '--now',
            '2030-01-15T10:00Z',
            '--database',
            where,
            '--json',
          ],
          {
            env: { RECEIVEPAY_SECRET_KEY: key },
          },
        );

      expect(await importWith('wrong')).to.include({ code: 1, stdout: '' });
      const { client_id, ...counts } = JSON.parse((await importWith(source.secret_key)).stdout);
      const migration = await receivepay(['migrate', '--account', `${client_id}`, '--out', out, '--database', where]);

      expect(counts).to.include({ customers: 1, subscriptions: 1, charges: 1 });
      expect(migration).to.include({ code: 0, stderr: '' });
      expect(readdirSync(out)).to.have.members(['requests.jsonl', 'report.html', 'report.csv', 'cards.csv']);
      const copy = await startEmulator({ database: where });
      try {
        const accounts = await copy.accounts();
        expect(accounts).to.have.length(1);
        expect(await paymentsOf(asShop(copy, accounts[0]))).to.deep.equal(['2030-01-15 10.00']);
      } finally {
        await copy.close();
      }
    });
  }

  it("cut over on the real today, though no server has run the account's days", async () => {
    const [database, folder] = [await DATABASES[0].create(), scratchFolder()];
    const own = await startEmulator({ database });
    await (await openShop(own, { now: undefined })).subscribe();
    await own.close();
    const later = Date.now() + 45 * 86_400_000;
    writeFileSync(join(folder, 'later.cjs'), `Date.now = () => ${later};`);

    const args = ['migrate', '--account', '1', '--out', folder, '--database', database, '--json'];
    const { stdout } = await receivepay(args, { env: { NODE_OPTIONS: `--require "${join(folder, 'later.cjs')}"` } });

    expect(JSON.parse(stdout)).to.include({
      cutover: new Date(later).toISOString().slice(0, 10),
      payments_compared: 23,
    });
  });

  it('exit with 1 from migrate when the translation is wrong', async () => {
    const [database, folder] = [await DATABASES[0].create(), scratchFolder()];
    const own = await startEmulator({ database });
    await (await openShop(own, { dialect: 'opengateway' })).subscribe({ occurrences: 3 });
    await own.close();
    const sabotage = join(folder, 'end-a-day-late.cjs');
    writeFileSync(
      sabotage,
      `require(${JSON.stringify(`${ROOT}dist/src/bridge/to-modern.js`)}).toScheduleEnd = (endDate) => endDate;`,
    );

    const args = ['migrate', '--account', '1', '--out', folder, '--database', database];
    const { code, stderr } = await receivepay(args, { env: { NODE_OPTIONS: `--require "${sabotage}"` } });

    expect(code).to.equal(1);
    expect(stderr).to.include('The proof failed');
    expect(readFileSync(join(folder, 'report.csv'), 'utf8')).to.include(
      'On 2030-04-15 it should bill nothing, and bills 10.00',
    );
  });
});
