import { expect } from 'chai';
import { settleShift } from '../../dist/src/migration/clients/date-shift.js';
import { CLIENT_TIMEZONES, shiftOf } from '../../dist/src/values/client-timezone.js';
import { DATABASES } from '../support/databases.mjs';
import { allOf, asShop, openShop, paymentsOf, sharedEmulator } from '../support/shop.mjs';
import { activeIn, cutTo, importBook, recordedBook, shiftedBook, subscriptionIn } from './recorded-book.mjs';

const AMBIGUOUS = ['UM12', 'UM11', 'UM10', 'UP12', 'UP13', 'UP14'];
/** Paid up, with only a first payment, on PayPal, cancelled, and with a start or a payment on a change of summer time. */
const SOME = [1757, 1773, 1787, 1758, 1767, 1855, 1857, 1868, 1896];

describe("A client's timezone", () => {
  let emulator;
  before(async () => (emulator = await sharedEmulator(DATABASES[0])));

  const importSome = (book, options) => importBook(emulator, cutTo(book, SOME), options);
  const refusalOf = (promise) => promise.then(() => 'It was imported.').catch(({ message }) => message);
  async function recordsOf({ copy }) {
    const lists = [['Recurring'], ['Recurring', { active: 0 }], ['Charge'], ['Customer']];
    return JSON.stringify(await Promise.all(lists.map((list) => allOf(copy, ...list))), null, 1);
  }

  it('is applied by the tests as the real server applied it', () => {
    expect(shiftedBook(-5).lists).to.deep.equal(recordedBook().lists);
  });

  it('is worked out from the dates, unless another lies a whole day away', () => {
    const sample = cutTo(shiftedBook(0), SOME);
    const dates = ['start_date', 'end_date'];
    for (const code of CLIENT_TIMEZONES) {
      const shown = (text) => `${new Date(Date.parse(text) + shiftOf(code)).toISOString().slice(0, 19)}+00:00`;
      const records = activeIn(sample).map((each) =>
        Object.fromEntries(dates.map((name) => [name, shown(each[name])])),
      );

      if (AMBIGUOUS.includes(code)) expect(() => settleShift(records, 'UTC'), code).to.throw('a day apart');
      else expect(settleShift(records, 'UTC').ms, code).to.equal(shiftOf(code));
      expect(settleShift(records, 'UTC', code).ms, code).to.equal(shiftOf(code));
    }
  });

  it('is undone twice for the day of a first payment', async () => {
    const { copy } = await importSome(recordedBook());

    expect(await copy.recurring(1787)).to.include({
      start_date: '2030-01-23T00:00:00+00:00',
      last_charge_date: '2030-01-23T00:00:00+00:00',
    });
  });

  const CASES = [
    [-9.5, 'UTC'],
    [5.75, 'UTC'],
    [12.75, 'UTC'],
    [-12, 'UTC', 'UM12'],
    [12, 'UTC', 'UP12'],
    [14, 'UTC', 'UP14'],
    [-5, 'America/Chicago'],
    [3, 'America/Chicago'],
    [-5, 'Australia/Sydney'],
    // As it would be if the shift counted from the server's own offset.
    [-15, 'Australia/Sydney', 'UM5'],
  ];
  for (const [hours, zone, client_timezone] of CASES) {
    it(`leaves no trace of ${hours} hours on a server in ${zone}`, async () => {
      if (client_timezone)
        expect(await refusalOf(importSome(shiftedBook(hours, zone)))).to.match(
          /--client-timezone.*Nothing was imported/,
        );

      const shifted = await importSome(shiftedBook(hours, zone), { client_timezone });

      expect(shifted).to.deep.include({ date_shift_hours: hours, oddities: [], doubts: [] });
      expect(await recordsOf(shifted)).to.equal(await recordsOf(await importSome(shiftedBook(0, zone))));
    });
  }

  it('is refused if the dates contradict it', async () => {
    expect(await refusalOf(importSome(recordedBook(), { client_timezone: 'UM6' }))).to.match(
      /UM6 does not make .* a midnight/,
    );
  });

  it('must be named when the dates disagree, on the first page or a later one', async () => {
    const book = recordedBook();
    subscriptionIn(book, 1757).end_date = '2030-12-29T03:00:00+00:00';

    expect(await refusalOf(importBook(emulator, book))).to.match(/subscription 1757 has end_date .* --client-timezone/);
    expect(await refusalOf(importSome(book))).to.match(/are at 19:00, 03:00\. .* --client-timezone/);

    const { copy, oddities } = await importSome(book, { client_timezone: 'UM5' });
    expect(oddities.map(({ id, problem }) => `${id} ${problem}`).join()).to.match(
      /^1757 Its end_date .* is no midnight[^,]*$/,
    );
    expect((await copy.recurring(1757)).end_date).to.equal('2030-12-29T00:00:00+00:00');
  });

  it("of an emulator's account does not move the days on which its copy bills", async () => {
    const source = await openShop(emulator, { dialect: 'opengateway', timezone: 'UM8', time_zone: 'Europe/Berlin' });
    const id = await source.subscribe({ occurrences: 3 });
    const { api_id, secret_key, urls } = source;
    const options = { from: urls.legacy, api_id, secret_key, now: '2030-01-15', time_zone: 'Europe/Berlin' };
    const copy = asShop(emulator, (await emulator.importAccount(options)).account);

    await copy.advance({ days: 100 });

    expect(await paymentsOf(copy, id)).to.deep.equal(['2030-01-15 10.00', '2030-02-14 10.00', '2030-03-16 10.00']);
  });
});
