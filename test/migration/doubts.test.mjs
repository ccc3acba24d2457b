import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DATABASES, scratchFolder } from '../support/databases.mjs';
import { receivepay } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { allOf, openShop, paymentsOf, request, sharedEmulator } from '../support/shop.mjs';
import { migrate } from './migrated.mjs';
import { activeIn, cutTo, importBook, recordedBook, serveBook, shiftedBook, subscriptionIn } from './recorded-book.mjs';

const SOME = [1757, 1758, 1759, 1815, 1837];
const smallBook = () => cutTo(recordedBook(), SOME);
const isRereading = ({ type, active, offset }) => type === 'GetRecurrings' && active === '1' && offset === '0';

/** Makes the card gateway one that has a currency. */
function withPacnet(book, settings) {
  book.lists['GetGateways deleted=0'].records[0].library_name = 'pacnet';
  Object.assign(book.gateways[722].gateway, { password: 'made-up-password', ...settings });
  return book;
}

describe('A copy', () => {
  let emulator;
  before(async () => (emulator = await sharedEmulator(DATABASES[0])));

  /** Each changes the book, and may return options for the import. */
  const FAULTS = {
    'an amount cannot be read': [
      (book) => void (subscriptionIn(book, 1759).amount = '$10'),
      'were left out: 1759.',
      { request: 3, left_out: 1 },
    ],
    'a status is unknown': [
      (book) => void (subscriptionIn(book, 1759).status = 'paused'),
      'unknown status: 1759.',
      { request: 3, left_out: 1 },
    ],
    'a next date cannot be read': [
      (book) => void (subscriptionIn(book, 1759).next_charge_date = '05/04/2030'),
      'no readable next_charge_date or end_date: 1759.',
    ],
    'the subscriptions come short': [(book) => void activeIn(book).pop(), 'the source counts 5, and gave 4.'],
    'the charges come short': [(book) => void book.lists.GetCharges.records.pop(), 'A list of charges came short'],
    'no subscription is active': [(book) => void cutTo(book, [1758]), 'no active subscription'],
    'a gateway is not listed': [(book) => void (subscriptionIn(book, 1759).gateway_id = '9'), 'did not show: 1759.'],
    'a currency is not shown': [
      (book) => void delete withPacnet(book).gateways[722],
      'type or currency the source did not show: 1757, 1759, 1815, 1837.',
    ],
    'the time zone is wrong': [
      (book) => void Object.assign(book, cutTo(shiftedBook(-5, 'America/Chicago'), SOME), { zone: 'UTC' }),
      'offset -06:00, unlike the time zone UTC',
    ],
    "the client's timezone is given as the one a day away": [
      (book) => {
        Object.assign(book, cutTo(shiftedBook(-12), [1787]));
        return { client_timezone: 'UP12' };
      },
      'shifted the other way than UP12 would',
    ],
    'the time is too early': [() => ({ now: '2030-04-10' }), 'has records of 2030-04-11'],
    'the time is too late': [() => ({ now: '2030-04-13' }), 'a payment was due on 2030-04-12'],
    'a subscription vanishes while it is read': [
      (book) => ({
        intercept: ({ type }) => void (type === 'GetCharges' && cutTo(book, SOME.slice(1))),
      }),
      'while it was read: 1757.',
    ],
    'the source never stands still': [
      (book) => ({
        intercept: (call) => void (isRereading(call) && (subscriptionIn(book, 1759).amount += '1')),
      }),
      'still changing after 4 readings',
    ],
  };
  for (const [name, [spoil, doubt, groups = {}]] of Object.entries(FAULTS)) {
    it(`is not proven when ${name}`, async () => {
      const book = smallBook();
      const { copy, doubts } = await importBook(emulator, book, spoil(book));

      const result = await migrate(copy);

      expect(doubts).to.have.length(1);
      expect(doubts[0]).to.include(doubt);
      expect(result).to.deep.include({ proven: false, doubts });
      expect(result.groups).to.include(groups);
      expect(Object.values(result.groups).reduce((sum, count) => sum + count)).to.equal(result.subscriptions);
      expect(result.html).to.include('Not proven.').and.include(doubt);
    });
  }

  const LATER = {
    'its day has passed': [(copy) => copy.advance({ days: 1 }), 'was read on 2030-04-11'],
    'it has been changed': [
      (copy) => copy.call('UpdateRecurring', { recurring_id: 1759, amount: '1' }),
      'were changed',
    ],
    'it has been reset': [(copy) => copy.reset(), 'was reset'],
    'it was made before imports were checked': [
      async (copy) => {
        const snapshot = await copy.snapshot();
        snapshot.tables.imports = { last_id: 0, rows: [], row_count: 0 };
        await copy.restore(snapshot);
      },
      'checked neither dates nor gateways',
    ],
  };
  for (const [name, [change, doubt]] of Object.entries(LATER)) {
    it(`is proven until ${name}`, async () => {
      const { copy } = await importBook(emulator, smallBook());
      await copy.restore(await copy.snapshot());
      expect(await migrate(copy)).to.include({ proven: true });

      await change(copy);

      const { proven, doubts } = await migrate(copy);
      expect([proven, doubts.length]).to.deep.equal([false, 1]);
      expect(doubts[0]).to.include(doubt);
    });
  }

  it('has no request in another currency, known or not', async () => {
    for (const currency of ['EUR', 'dollars']) {
      const { copy } = await importBook(emulator, withPacnet(smallBook(), { currency }));

      const { requests, groups, rowOf } = await migrate(copy);

      expect([requests.length, groups.currency]).to.deep.equal([0, 4]);
      expect(rowOf(1759).details).to.include(`currency: 10.00 ${currency.toUpperCase()}`);
    }
  });

  it('waits on a disabled gateway, as its source does', async () => {
    const { copy } = await importBook(emulator, withPacnet(smallBook(), { currency: 'usd', enabled: '0' }));

    const { proven, rowOf } = await migrate(copy);
    const { payments } = await copy.advance({ days: 60 });

    expect([proven, rowOf(1759).decisions, payments]).to.deep.equal([true, 'default_end gateway', 0]);
  });

  it("is refused without a word of a gateway's reply that cannot be read", async () => {
    const broken = ['pwd=made-up-password', '{"gateway":{"pwd":made-up-password}}'];
    const refusals = broken.map((text) =>
      importBook(emulator, smallBook(), { intercept: ({ type }) => (type === 'GetGateway' ? text : undefined) }),
    );

    for (const { reason } of await Promise.allSettled(refusals))
      expect(reason.message).to.include('on GetGateway').and.not.include('made-up');
  });

  it('does not bill again what the daily run took while the source was read', async () => {
    const source = await openShop(emulator, { dialect: 'opengateway' });
    const id = await source.subscribe({ occurrences: 3 });
    let run;
    const { url } = await startReceiver(async ({ body }, response) => {
      if (body.includes('GetCharges')) await (run ??= source.advance({ to: '2030-02-14T00:01Z' }));
      response.end((await request(source.urls.legacy, { method: 'POST', body })).text);
    });
    const { account, doubts } = await emulator.importAccount({
      from: url,
      ...source.authentication,
      now: '2030-02-14',
    });

    await Promise.all([source, account].map((each) => each.advance({ days: 100 })));

    expect(doubts).to.deep.equal([]);
    expect(await paymentsOf(account, id)).to.deep.equal(await paymentsOf(source, id));
  });

  it('of a source that refuses JSON comes from its XML, with a warning about names', async () => {
    const source = await openShop(emulator);
    await source.subscribe();
    const { url } = await startReceiver(async ({ body }, response) => {
      const { text } = await request(source.urls.legacy, { method: 'POST', body: body.replace('>json<', '>csv<') });
      response.end(text);
    });

    const { account, oddities } = await emulator.importAccount({
      from: url,
      ...source.authentication,
      now: '2030-01-15',
    });

    expect(await allOf(account, 'Recurring')).to.deep.equal(await allOf(source, 'Recurring'));
    expect(oddities.map(({ problem }) => problem).join()).to.match(/^It answers only in XML.*Names may be damaged\.$/);
    expect((await migrate(account)).html).to.include('Names may be damaged');
  });

  it('that lacks subscriptions makes the command exit with 1, over the files of a run that passed', async () => {
    const book = smallBook();
    for (const record of activeIn(book)) record.amount = 'ten';
    const { url } = await serveBook(book);
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'requests.jsonl'), '{"reference":"1757"}\n');
    const keys = ['--api-id', 'any', '--secret-key', 'any', '--client-timezone', 'um5'];
    const migrateWith = (...args) => receivepay(['migrate', '--account', '1', '--out', '.', ...args], { cwd });

    const imported = await receivepay(['import', '--from', url, ...keys, '--now', book.now], { cwd });
    const refused = await migrateWith('--bill-on', 'default_end,1757');
    const { code, stdout, stderr } = await migrateWith();

    expect(imported.stdout).to.include('This copy cannot be proven').and.not.include('Next:');
    expect(refused.stderr).to.match(/These are not: 1757\. The files in \. are those of an earlier run/);
    expect(code).to.equal(1);
    expect(stdout).to.match(/^Account 1: Imported from .*\n\nactive subscriptions +4\n +left_out +4\n/);
    expect(stderr).to.match(/^error: Not proven\. .* left out: 1757, 1759, 1815, 1837\./);
    expect(readFileSync(join(cwd, 'requests.jsonl'), 'utf8')).to.equal('');
  });
});
