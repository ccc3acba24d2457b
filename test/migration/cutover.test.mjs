import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { cardNumbered, modernVisa, openShop, visa } from '../support/shop.mjs';
import { billingOf, outcomesOf, twinOf, twoSides } from './two-sides.mjs';

describe('A cutover', () => {
  let emulator;
  before(async () => {
    emulator = await startEmulator({ notifyAllow: [] });
  });
  after(() => emulator.close());

  /** One subscription, first paid on 15 January 2030, and exported. */
  async function exported(recur, { account, migration } = {}) {
    const sides = await twoSides(emulator, account);
    const id = await sides.old.subscribe(recur);
    const [request] = await sides.export(migration);
    return { ...sides, id, request };
  }
  const only = ({ subscriptions }) => (expect(subscriptions).to.have.length(1), subscriptions[0]);
  const recordsOf = async (shop) => (await shop.snapshot()).tables;

  for (const dialect of ['receivepay', 'opengateway']) {
    it(`leaves each ${dialect} payment to one side, however late or often it is run`, async () => {
      const sides = await twoSides(emulator, { dialect });
      for (const recur of [{}, { interval: 7, occurrences: 9 }, { free_trial: 20 }, { interval: 10, occurrences: 3 }])
        await sides.old.subscribe(recur);
      const twin = await twinOf(emulator, sides.old);
      await sides.export();
      await sides.advance(21);

      const [first, second] = [await sides.execute(), await sides.execute()];
      await Promise.all([sides.advance(800), twin.advance({ days: 821 })]);

      expect(outcomesOf(first)).to.deep.equal({ 1000: 'moved', 1001: 'moved', 1002: 'moved', 1003: 'already_moved' });
      expect(first.subscriptions[3].detail).to.equal('The legacy server has taken every payment of the request.');
      expect(second).to.deep.nested.include({ ok: true, 'counts.already_moved': 4 });
      expect(await sides.recurringCharges()).to.have.length(3);
      expect(await sides.billing()).to.deep.equal(await billingOf(twin));
      expect((await sides.verify()).counts).to.include({ ended: 4 });
    });
  }

  it('moves the start on and lowers the cap, for the payments taken since the export', async () => {
    const sides = await exported({ occurrences: 6 });
    await sides.advance(30);
    await sides.old.call('RecordSubscriptionPayment', { recurring_id: sides.id, amount: '10.00' });

    await sides.execute();

    const [made] = await sides.recurringCharges();
    expect(sides.request).to.nested.include({ max_occurrences: 5, 'schedule.start': '2030-02-14' });
    expect(made).to.nested.include({ max_occurrences: 3, 'schedule.start': '2030-04-15', reference: '1000' });
    expect(made.data).to.include({ recurring_id: 1000, customer_id: 1000 });
  });

  it('lowers max_amount, and knows when the legacy server has reached it', async () => {
    const sides = await twoSides(emulator);
    for (const max_amount of [2550, 6550]) {
      const reference = await sides.old.subscribe();
      const [{ id }] = (await sides.old.v1('GET', `/recurring/charges?reference=${reference}`)).results;
      await sides.old.v1('PATCH', `/recurring/charges/${id}`, { max_amount });
    }
    await sides.export();
    await sides.advance(95);

    expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'already_moved', 1001: 'moved' });
    expect((await sides.recurringCharges())[0].max_amount).to.equal(2550);
    expect(outcomesOf(await sides.verify())).to.deep.equal({ 1000: 'ended', 1001: 'moved' });
  });

  it('waits for a last legacy payment that calendar months have dropped', async () => {
    const sides = await exported({ free_trial: 45, end_date: '2030-05-01' }, { migration: { calendar_months: true } });
    await sides.advance(80);

    expect(only(await sides.execute()).detail).to.match(/yet to take the payment of 2030-04-30, after the request/);
    await sides.advance(30);
    expect(only(await sides.execute()).outcome).to.equal('already_moved');
  });

  it('bills on from where a cap has stopped the legacy server, until that day has passed', async () => {
    const sides = await twoSides(emulator);
    const recurring_id = await sides.old.subscribe({ occurrences: 3 });
    await sides.old.call('UpdateRecurring', { recurring_id, recur: { interval: 7 } });
    await sides.export({ bill_on: [recurring_id] });
    await sides.advance(40);

    expect(only(await sides.preview()).outcome).to.equal('would_move');
    await sides.export({ bill_on: [recurring_id] });
    expect(only(await sides.preview()).outcome).to.equal('would_move');
    await sides.advance(10);
    expect(only(await sides.execute()).detail).to.match(/no payment left.* Nobody took its payment of 2030-02-28/);
  });

  it('does not condemn what a later export has moved', async () => {
    const sides = await exported();
    const firstFile = readFileSync(sides.files.requests);
    await sides.old.call('UpdateRecurring', { recurring_id: sides.id, amount: '12' });
    await sides.export();
    await sides.execute();
    writeFileSync(sides.files.requests, firstFile);

    const [moved, verified] = [only(await sides.execute()), only(await sides.verify())];

    expect([moved.outcome, verified.outcome]).to.deep.equal(['already_moved', 'differs']);
    for (const { detail } of [moved, verified]) expect(detail).to.match(/^It was moved from another export/);
  });

  it('says when a recurring charge that it moved has been changed since', async () => {
    const sides = await exported();
    const { recurring_charge_id } = only(await sides.execute());
    await sides.target.v1('PATCH', `/recurring/charges/${recurring_charge_id}`, { amount: 1200 });

    expect(only(await sides.execute()).detail).to.match(/differs from this request.* and bills 12.00/);
  });

  it('keeps the 31st of calendar months, when it starts in February', async () => {
    const sides = await exported({ free_trial: 16 }, { migration: { calendar_months: true } });
    await sides.advance(17);

    await sides.execute();
    await sides.advance(60);

    expect(await sides.billing()).to.deep.equal(['01-31', '02-28', '03-31'].map((day) => `1000 2030-${day} 10.00`));
    expect(outcomesOf(await sides.verify())).to.deep.equal({ 1000: 'moved' });
  });

  it('bills on past the legacy end, if the export says so and that end has not been changed', async () => {
    const sides = await twoSides(emulator);
    const [, shortened] = [await sides.old.subscribe(), await sides.old.subscribe()];
    await sides.export({ bill_on: ['default_end'] });
    await sides.old.call('UpdateRecurring', { recurring_id: shortened, end_date: '2031-12-31' });
    await sides.advance(735);

    expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'moved', 1001: 'changed' });
    const [{ schedule }] = await sides.recurringCharges();
    expect(schedule).to.deep.equal({ interval_unit: 'DAY', interval_delay: 30, start: '2032-02-04' });
  });

  for (const [timezone, client_timezone] of [['UM5'], ['UP55'], ['UP12', 'UP12']]) {
    it(`reads the true dates of a client in ${timezone}`, async () => {
      const sides = await exported({}, { account: { dialect: 'opengateway', timezone } });
      await sides.advance(59);

      expect((await sides.execute({ client_timezone })).ok).to.equal(true);

      expect((await sides.recurringCharges())[0].next_payment).to.equal('2030-03-16');
      expect(outcomesOf(await sides.verify({ client_timezone }))).to.deep.equal({ 1000: 'moved' });
    });
  }

  it('only reads without execute, and counts what the cancellations would send', async () => {
    const sides = await twoSides(emulator);
    const { old, target } = sides;
    const { plan_id } = await old.call('NewPlan', {
      name: 'Gold',
      amount: '10',
      interval: 30,
      notification_url: 'http://shop.test/',
    });
    const customer = { first_name: 'Ada', last_name: 'Tester', email: 'ada@example.com' };
    await old.subscribe({ plan_id }, { customer });
    await old.subscribe({ notification_url: 'http://shop.test/own' }, { customer });
    await old.subscribe();
    const email = {
      trigger: 'recurring_cancel',
      email_subject: 'Bye',
      email_body: 'Bye',
      from_name: 'Shop',
      from_email: 'shop@example.com',
    };
    await old.call('NewEmail', { ...email, bcc_address: 'client' });
    await old.call('NewEmail', { ...email, to_address: 'client', plan: plan_id });
    await old.call('NewEmail', { ...email, trigger: 'recurring_expire' });
    await sides.export();
    const calls = new Set();
    const urls = await sides.through(({ name }) => void calls.add(name.slice(0, 3).toUpperCase()));

    const preview = await sides.preview({ ...urls, execute: 'yes' });

    expect([...calls]).to.deep.equal(['GET']);
    expect(preview).to.deep.nested.include({ ok: true, executed: false, 'counts.would_move': 3 });
    expect(preview.cancel_notices).to.deep.equal({ notifications: 2, emails: 5 });
    expect((await sides.execute()).cancel_notices).to.deep.equal(preview.cancel_notices);
    expect(await old.emails()).to.have.length(5);
    expect((await old.notifications()).filter(({ action }) => action === 'recurring_cancel')).to.have.length(2);
    expect((await target.v1('GET', '/recurring/charges')).total_entries).to.equal(3);
  });

  it('moves a first few with a limit, and does not call that done', async () => {
    const sides = await twoSides(emulator);
    for (let count = 0; count < 5; count++) await sides.old.subscribe();
    await sides.export();

    const [first, second] = [await sides.execute({ limit: 2 }), await sides.execute({ limit: 3 })];

    expect(first).to.deep.nested.include({ ok: false, 'counts.moved': 2, not_reached: 3, stopped_by: 'limit' });
    expect(second).to.deep.nested.include({ ok: true, 'counts.moved': 3, 'counts.already_moved': 2, stopped_by: null });
  });

  it('takes a saved bank account for a subscription that had no card', async () => {
    const sides = await twoSides(emulator);
    const { gateway_id } = await sides.old.call('NewGateway', { gateway_type: 'offline', enabled: 1 });
    await sides.old.subscribe(
      {},
      { gateway_id, credit_card: undefined, customer: { first_name: 'A', last_name: 'B' } },
    );
    await sides.export();
    const bank = { routing_number: '000000013', account_number: '1234567890', account_type: 'CHECKING' };
    sides.setMethods({ 1000: (await sides.target.v1('POST', '/banks', bank)).id });

    expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'moved' });
  });

  describe('touches nothing, and says', () => {
    const update = (fields) => (sides) => sides.old.call('UpdateRecurring', { recurring_id: sides.id, ...fields });
    const saveCard = async (sides, fields) =>
      sides.setMethods({ 1000: (await sides.target.v1('POST', '/cards', { ...modernVisa, ...fields })).id });

    const CASES = [
      ['no_method', 'the file has none', (sides) => sides.setMethods({ 1000: '' }), /no method/],
      ['wrong_card', 'the card is unknown', (sides) => sides.setMethods({ 1000: 'nothing' }), /no saved card nothing/],
      ['wrong_card', 'it is another card', (sides) => saveCard(sides, { number: '5105105105105100' }), /5100.*4242/],
      [
        'changed',
        'it was cancelled',
        ({ old, id }) => old.call('CancelRecurring', { recurring_id: id }),
        /ended.* on 2030-01-15/,
      ],
      [
        'changed',
        'a decline ended it',
        async (sides) => (await sides.old.addFault({ kind: 'decline' }), sides.advance(30)),
        /ended.* on 2030-02-14/,
      ],
      [
        'changed',
        'it has a new card',
        ({ old, id }) =>
          old.call('UpdateCreditCard', { recurring_id: id, credit_card: cardNumbered('5105105105105100') }),
        /replaced by subscription 1001/,
      ],
      ['changed', 'it was renewed', ({ old, id }) => old.subscribe({}, { renew: id }), /replaced by subscription 1001/],
      ['changed', 'it has a new price', update({ amount: '12' }), /amount is 12.00, and the request is for 10.00/],
      ['changed', 'it has a new interval', update({ recur: { interval: 60 } }), /interval is 60/],
      ['changed', 'it has a new end', update({ end_date: '2030-06-01' }), /end_date is 2030-06-01/],
      [
        'changed',
        'its next payment moved',
        update({ next_charge_date: '2030-02-20' }),
        /next payment is on 2030-02-20/,
      ],
      ['changed', 'a whole period was waived', update({ next_charge_date: '2030-03-16' }), /2030-02-14 was put off/],
      ['changed', 'the legacy server does not know it', ({ old }) => old.reset(), /no such subscription/],
      ['due', 'a payment is due today', (sides) => sides.target.advance({ days: 30 }), /payment of 2030-02-14/],
      ['due', 'a payment is overdue', (sides) => sides.target.advance({ days: 40 }), /payment of 2030-02-14/],
      [
        'due',
        'the cutover day is still ahead',
        (sides) => sides.export({ cutover: '2030-03-01' }),
        /2030-02-14, before the request/,
      ],
      ['conflict', 'somebody else has sent the request', (sides) => sides.send(sides.request), /has its reference/],
      [
        'refused',
        'the saved card has expired',
        async (sides) => (await saveCard(sides, { exp_month: 1, exp_year: 2030 }), sides.advance(20)),
        /payment_method_expired/,
      ],
    ];
    for (const [outcome, situation, arrange, detail] of CASES) {
      it(`${outcome} when ${situation}`, async () => {
        const sides = await exported();
        await arrange(sides);
        const before = [await recordsOf(sides.old), await recordsOf(sides.target)];

        const result = await sides.execute({ now: (await sides.target.state()).now });

        expect(result.ok).to.equal(false);
        expect(only(result)).to.include({ outcome }).and.not.have.property('urgent');
        expect(only(result).detail).to.match(detail);
        expect([await recordsOf(sides.old), await recordsOf(sides.target)]).to.deep.equal(before);
      });
    }

    it('conflict when both URLs open the same books', async () => {
      const sides = await exported();
      sides.setMethods({ 1000: (await sides.old.v1('POST', '/cards', modernVisa)).id });

      expect(only(await sides.execute({ to_key: sides.old.secret_key })).outcome).to.equal('conflict');
      expect((await sides.old.recurring(sides.id)).status).to.equal('active');
    });

    it("conflict when another legacy account's cutover has used the same reference", async () => {
      const sides = await exported();
      await sides.execute();
      const other = await openShop(emulator);
      await other.subscribe({}, { credit_card: visa });

      expect(only(await sides.execute(other.authentication)).outcome).to.equal('conflict');
      expect((await other.recurring(1000)).status).to.equal('active');
    });

    it('conflict when the subscription that it replaced is billed there already', async () => {
      const sides = await exported();
      await sides.send(sides.request);
      await sides.old.call('UpdateCreditCard', { recurring_id: sides.id, credit_card: visa });
      await sides.export();

      expect(only(await sides.execute())).to.include({ recurring_id: 1001, outcome: 'conflict' });
    });
  });

  describe('does not begin', () => {
    const CASES = {
      'with keys that would travel in plain text': [{ to: 'http://gateway.invalid/v1' }, /--to: .* plain text/],
      'with such a legacy URL': [{ from: 'http://localhost.invalid/api' }, /--from: .* plain text/],
      'with a wrong legacy key': [{ secret_key: 'wrong' }, /refused the api_id and secret_key/],
      'with a wrong modern key': [{ to_key: 'wrong' }, /refused the secret key/],
      'with a URL that is not the modern API': [() => ({ to: emulator.url }), /usually ends in \/v1/],
      "in a zone that is not the legacy server's": [{ time_zone: 'Asia/Tokyo' }, /offset \+00:00.*--time-zone/],
      'with a limit of 0': [{ limit: 0 }, /limit: expected/],
      'without a methods file': [{ methods: undefined }, /cutover needs methods/],
    };
    for (const [name, [options, message]] of Object.entries(CASES)) {
      it(name, async () => {
        const sides = await exported({}, { account: { dialect: 'opengateway' } });

        const error = await sides.execute(typeof options === 'function' ? options() : options).catch((each) => each);

        expect(error.message).to.match(message);
        expect(await sides.recurringCharges()).to.deep.equal([]);
      });
    }
  });
});
