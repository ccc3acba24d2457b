import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { DECLINED, describeOnEachDatabase, modernVisa } from '../support/shop.mjs';
import { ADA, EVERY_30_DAYS, MONTHLY, failureOf, openPair } from './support.mjs';

describeOnEachDatabase('compare', (site) => {
  let pair;
  beforeEach(async () => {
    pair = await openPair(site);
  });
  const isEqual = async (options) => (await pair.compare(options)).equal;

  it('finds a faithful port equal, over its past and its future', async () => {
    await pair.recur();
    await pair.port();
    await pair.advance(60);

    expect(await pair.compare()).to.deep.equal({
      equal: true,
      message: 'The port bills the same through 2033-03-20: 25 payments of 1 payer.',
      through: '2033-03-20',
      payers: 1,
      payments: { old: 25, ported: 25 },
      differences: [],
      ignored: {},
    });
    expect((await pair.compare({ days: 0 })).payments).to.deep.equal({ old: 3, ported: 3 });
  });

  it('says who, when, how much and why', async () => {
    await pair.recur();
    await pair.port({ ...MONTHLY, end: null });

    const { differences, message, calendars } = await pair.compare({ calendars: true });

    const told =
      'ada@example.com: on 2030-02-14 the old code bills 10.00, and the port nothing. ' +
      'The port bills every month, and the old code every 30 days. [month_for_days] ' +
      'In all: 250.00 (25 payments) against 370.00 (37 payments).';
    const old = [{ date: '2030-02-14', amount: '10.00', status: 'paid' }];
    expect(differences).to.deep.equal([
      { payer: ADA, date: '2030-02-14', old, ported: [], cause: 'month_for_days', message: told },
    ]);
    expect(message).to.equal(`The port bills 1 of 1 payer differently through 2033-01-19:\n- ${told}`);
    expect(calendars.map(({ old, ported }) => [old[1].date, ported[1].date])).to.deep.equal([
      ['2030-02-14', '2030-02-15'],
    ]);
  });

  it('moves no clock, uses no fault and sends nothing', async () => {
    const url = 'http://127.0.0.1:9/hook';
    await pair.recur({ notification_url: url });
    await pair.ported.modern('PATCH', '/merchant', { test_events_urls: url });
    await pair.port();
    await pair.old.addFault({ kind: 'decline' });
    await pair.advance(0);
    const read = () =>
      Promise.all([pair.old, pair.ported].flatMap((shop) => [shop.snapshot(), shop.control('GET', '/faults')])).then(
        (parts) => parts.map((part) => part.body ?? part),
      );
    const before = await read();

    const { differences } = await pair.compare();

    expect(differences[0]).to.deep.include({ old: [{ date: '2030-02-14', amount: '10.00', status: 'declined' }] });
    expect(await read()).to.deep.equal(before);
  });

  it('sees a payment that is still to fail at settlement', async () => {
    await pair.chargeOld();
    await pair.charge();
    await pair.ported.addFault({ kind: 'failed_settlement' });

    expect([await isEqual({ days: 0 }), await isEqual()]).to.deep.equal([true, false]);
  });

  it('counts each payment once while it clears the copy of a long run', async () => {
    for (let count = 0; count < 50; count++) await pair.recur({ interval: 1 });
    await pair.charge();

    expect((await pair.compare({ days: 210 })).payments).to.deep.equal({ old: 50 * 211, ported: 1 });
  });

  describe('money that comes back', () => {
    let charge_id, id;
    beforeEach(async () => {
      [{ charge_id }, { id }] = [await pair.chargeOld(), await pair.charge()];
    });
    const refund = (amount) => pair.ported.modern('POST', `/charges/${id}/refund`, { amount });

    it('must be refunded in full, and not voided afterwards', async () => {
      await pair.advance(3);
      await pair.old.call('Refund', { charge_id });
      const part = await refund(400);
      expect((await pair.compare()).message).to.include('on 2030-01-18 the old code bills -10.00, and the port -4.00');

      await pair.ported.modern('POST', `/transactions/${part.id}/void`);
      await refund(1000);
      expect(await isEqual()).to.equal(true);
    });

    it('may be voided on the day', async () => {
      await pair.ported.modern('POST', `/transactions/${id}/void`);
      expect(await isEqual()).to.equal(false);

      await pair.old.call('Refund', { charge_id });
      expect(await isEqual()).to.equal(true);
    });

    it('includes a hold that nobody captures', async () => {
      await pair.chargeOld();
      const hold = await pair.charge({ auto_capture: false });
      expect([await isEqual({ days: 0 }), await isEqual()]).to.deep.equal([false, false]);

      await pair.ported.modern('POST', `/charges/${hold.id}/capture`, { amount: 1000 });
      expect(await isEqual()).to.equal(true);
    });

    it('is not a declined one-off charge, which took none', async () => {
      await pair.chargeOld({ card: { card_num: DECLINED } });

      expect(await isEqual()).to.equal(true);
    });
  });

  describe('payers', () => {
    it('are matched by email in any case, whatever the name and card', async () => {
      await pair.recur({}, { email: 'Ada@Example.com' });
      await pair.port({}, { card: { name: 'A. Tester', number: '5105105105105100' } });

      expect(await isEqual()).to.equal(true);
    });

    it('are matched by name and last four digits where either side has no email', async () => {
      await pair.recur();
      await pair.port({}, { email: '', card: { name: ' ada  TESTER' } });
      await pair.chargeOld({ email: '', card: { name: 'Bo Tester' } });
      await pair.charge({ email: '', card: { name: 'Bo Tester' } });
      expect(await pair.compare()).to.include({ equal: true, payers: 2 });

      await pair.chargeOld({ email: '', card: { name: 'Cy Tester' } });
      await pair.charge({ email: '', card: { name: 'Cy Tester', number: '5105105105105100' } });
      expect(await pair.differences()).to.have.members([
        'Cy Tester, card 4242 2030-01-15 missing',
        'Cy Tester, card 5100 2030-01-15 extra',
      ]);
    });

    it('with one name are kept apart by their emails', async () => {
      for (const [email, old, ported] of [
        [ADA, 10, 20],
        ['', 20, 10],
      ]) {
        await pair.chargeOld({ email, amount: old });
        await pair.charge({ email, amount: ported * 100 });
      }

      expect(await pair.differences()).to.have.members([`${ADA} 2030-01-15`, 'Ada Tester, card 4242 2030-01-15']);
    });

    it('are not guessed at when a name and card fit several', async () => {
      for (const email of [ADA, 'bo@example.com']) {
        await pair.chargeOld({ email });
        await pair.charge({ email: '' });
      }

      expect(await pair.compare())
        .to.include({ equal: false })
        .and.property('message')
        .to.include('only an email can tell');
    });

    it('stay the same through a change of email', async () => {
      await pair.recur();
      const { recurring_charge_id: id } = await pair.port();
      await pair.advance(40);
      await pair.old.call('UpdateCustomer', { customer_id: 1000, email: 'new@example.com' });
      await pair.ported.modern('PATCH', `/recurring/charges/${id}`, {
        method: { type: 'card', email: 'new@example.com' },
      });

      expect(await pair.compare()).to.include({ equal: true, payers: 1 });
    });

    it('have all their subscriptions compared together, however the port splits them', async () => {
      await pair.recur({ occurrences: 3 });
      await pair.recur({ occurrences: 1 }, { amount: '5.00' });
      await pair.charge({ amount: 500 });
      await pair.charge();
      await pair.ported.modern('POST', '/recurring/charges', {
        amount: 1000,
        method: { ...modernVisa, email: ADA },
        schedule: { ...EVERY_30_DAYS, start: '2030-02-14' },
        max_occurrences: 2,
      });
      expect(await isEqual()).to.equal(true);

      await pair.charge();
      expect(await isEqual()).to.equal(false);
    });
  });

  it('does not take euros for dollars', async () => {
    const cards = { accept_visa: 1, accept_mc: 1, accept_discover: 1, accept_amex: 1, accept_dc: 1 };
    const settings = { username: 'u', password: 'p', prn: '1', currency: 'EUR', enabled: 1, ...cards };
    const { gateway_id } = await pair.old.call('NewGateway', { gateway_type: 'pacnet', ...settings });
    await pair.chargeOld({ gateway_id });
    await pair.charge();

    expect((await pair.compare()).message).to.include('the old code bills 10.00 EUR, and the port 10.00.');
  });

  it("dates each payment in its own account's zone", async () => {
    const now = '2030-01-15T03:00:00';
    pair = await openPair(site, { now, time_zone: 'Asia/Tokyo' }, { now, time_zone: 'America/Los_Angeles' });
    await pair.recur();
    await pair.port();

    expect(await pair.compare()).to.deep.include({ equal: true, payments: { old: 25, ported: 25 } });
  });

  it('takes clocks that follow real time', async () => {
    // It is about noon there, so no midnight can pass during the test.
    const hours = new Date().getUTCHours() - 12;
    pair = await openPair(site, { now: undefined, time_zone: `Etc/GMT${hours < 0 ? hours : `+${hours}`}` });
    await pair.recur({ occurrences: 5 });
    await pair.port({ end: null, max_occurrences: 5 });
    await pair.advance(31);

    expect(await pair.compare()).to.deep.include({ equal: true, payments: { old: 5, ported: 5 } });
    expect(await pair.old.state()).to.include({ real_time: true });
  });

  it('refuses what would prove nothing', async () => {
    const refusal = async (...args) => (await failureOf(pair.old.compare(...args))).message;
    expect(await refusal(pair.ported)).to.include('Neither account has a payment');
    await pair.recur();

    expect(await refusal(pair.old)).to.include('always equals itself');
    expect(await refusal(pair.ported, { ignore: ['missing'] })).to.include('leaves nothing to compare');
    expect(await refusal(pair.ported, { ignore: ['months'] })).to.include('expected one of paid_elsewhere');
    expect(await refusal(pair.ported, { days: -1 })).to.include('days: expected a whole number');
    expect(await refusal(pair.ported, { day: 1 })).to.include('"day" is not a known field');
    expect(await refusal()).to.include('needs the account');
    await pair.ported.advance({ days: 1 });
    expect(await refusal(pair.ported)).to.match(/is on 2030-01-15 and account \d+ on 2030-01-16/);
    await pair.ported.delete();
    expect(await refusal(pair.ported)).to.include('There is no account');
  });

  it("refuses another emulator's account, whose client_id names a different one here", async () => {
    const other = await startEmulator();
    const stranger = await other.createAccount().finally(() => other.close());

    expect((await failureOf(pair.ported.compare(stranger))).message).to.include('of the same emulator');
  });
});
