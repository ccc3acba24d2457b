import { expect } from 'chai';
import fc from 'fast-check';
import { startEmulator } from '../../dist/src/index.js';
import { repeats } from '../support/repeats.mjs';
import { allOf, visa } from '../support/shop.mjs';
import { billingOf, never, outcomesOf, twinOf, twoSides, withResolvers } from './two-sides.mjs';

const CREATE = 'POST /recurring/charges';
const refusal = (code) => ({ status: 422, text: JSON.stringify({ messages: [{ code, message: 'No' }] }) });

describe('A cutover that meets trouble', () => {
  let emulator;
  before(async () => {
    emulator = await startEmulator({ notifyAllow: [] });
  });
  after(() => emulator.close());

  async function exported(count = 1) {
    const sides = await twoSides(emulator);
    for (let made = 0; made < count; made++) await sides.old.subscribe();
    await sides.export();
    return sides;
  }
  /** Meddles with the first call of this name. */
  function once(sides, wanted, meddle) {
    let isSpent = false;
    return sides.through((call) => (call.name === wanted && !isSpent ? ((isSpent = true), meddle(call)) : undefined));
  }
  const statusesOf = async (sides) => [
    (await sides.old.recurring(1000)).status,
    ...(await sides.recurringCharges()).map(({ status }) => status),
  ];

  it('looks before it repeats a call whose reply was lost', async () => {
    const sides = await exported();
    await sides.target.addFault({ kind: 'lost_reply', method: 'POST /v1/recurring/charges' });
    await sides.old.addFault({ kind: 'lost_reply', method: 'CancelRecurring' });
    const writes = [];
    const urls = await sides.through(({ name, pass }) => {
      if (/^get/i.test(name)) return undefined;
      writes.push(name);
      return pass().catch(() => 'lost');
    });

    expect(outcomesOf(await sides.execute(urls))).to.deep.equal({ 1000: 'moved' });
    expect(writes).to.deep.equal([CREATE, 'CancelRecurring']);
  });

  it('waits out a 429 and a 503', async () => {
    const sides = await exported();
    await sides.old.addFault({ kind: 'unavailable', method: 'CancelRecurring' });

    const result = await sides.execute(
      await once(sides, CREATE, () => ({ status: 429, send: { 'retry-after': '0' } })),
    );

    expect(result.ok).to.equal(true);
    expect(await statusesOf(sides)).to.deep.equal(['inactive', 'ACTIVE']);
  });

  it('withdraws the second recurring charge, if a call that had failed lands after its repeat', async () => {
    const sides = await exported();
    let late;
    const urls = await sides.through(async ({ name, pass }) => {
      if (name !== CREATE) return undefined;
      if (late) return void (await late());
      late = pass;
      return { status: 504 };
    });

    expect((await sides.execute(urls)).ok).to.equal(true);
    expect(await statusesOf(sides)).to.deep.equal(['inactive', 'ACTIVE']);
  });

  it('doubles nothing when two runs overlap', async () => {
    const sides = await exported(6);

    await Promise.all([sides.execute(), sides.execute()]);

    expect((await sides.execute()).counts).to.include({ already_moved: 6 });
    expect((await sides.verify()).counts).to.include({ moved: 6 });
  });

  it('stops after several failures in a row', async () => {
    const sides = await exported(12);
    const urls = await sides.through(({ name }) => (name === CREATE ? refusal('merchant_not_active') : undefined));

    const result = await sides.execute({ ...urls, limit: 12 });

    expect(result).to.deep.nested.include({ ok: false, stopped_by: 'failures', 'counts.refused': 5, not_reached: 7 });
    expect(result.subscriptions[0].detail).to.include('merchant_not_active');
  });

  for (const field of ['data', 'reference']) {
    it(`leaves nothing behind on a modern server that drops ${field}, and stops`, async function () {
      this.timeout(20_000);
      const sides = await exported(field === 'data' ? 12 : 1);
      const urls = await sides.through(({ name, body, pass }) =>
        name === CREATE ? pass(JSON.stringify({ ...JSON.parse(body), [field]: undefined })) : undefined,
      );

      const { subscriptions } = await sides.execute({ ...urls, limit: 1 });

      expect(subscriptions).to.have.length(field === 'data' ? 5 : 1);
      expect(subscriptions[0]).to.include({ outcome: 'refused' }).and.not.have.property('urgent');
      expect(await statusesOf(sides)).to.deep.equal(['active']);
    });
  }

  it('keeps to its limit, and repeats nothing, when data is dropped and the reply is lost too', async () => {
    const sides = await exported(3);
    const urls = await sides.through(({ name, body, pass }) =>
      name === CREATE ? pass(JSON.stringify({ ...JSON.parse(body), data: undefined })).then(() => 'lost') : undefined,
    );

    const result = await sides.execute({ ...urls, limit: 1 });

    expect(result).to.deep.nested.include({ not_reached: 2, 'subscriptions[0].urgent': true });
    expect(await statusesOf(sides)).to.deep.equal(['active', 'ACTIVE']);
  });

  it('makes one recurring charge when a reply is lost and the list is late', async () => {
    const sides = await exported();
    let [creations, lists] = [0, 0];
    const urls = await sides.through(async ({ name, pass }) => {
      if (name === CREATE && ++creations === 1) return pass().then(() => 'lost');
      if (name !== 'GET /recurring/charges' || creations === 0) return undefined;
      const results = ++lists <= 2 ? [] : (await sides.recurringCharges()).slice(0, 1);
      return { status: 200, text: JSON.stringify({ results, total_entries: results.length }) };
    });

    expect(outcomesOf(await sides.execute(urls))).to.deep.equal({ 1000: 'moved' });
    expect([creations, await statusesOf(sides)]).to.deep.equal([2, ['inactive', 'ACTIVE']]);
  });

  for (const [call, no] of [
    [CREATE, refusal('merchant_not_active')],
    ['CancelRecurring', { status: 200, text: '{"error":5014,"error_text":"No."}' }],
  ]) {
    it(`does not take a refusal of ${call} for the answer to an earlier try`, async () => {
      const sides = await exported();
      let late;
      const urls = await sides.through(({ name, pass }) => {
        if (name !== call) return undefined;
        return late ? no : ((late = pass), { status: 504 });
      });

      expect((await sides.execute(urls)).subscriptions[0]).to.include({ outcome: 'refused', urgent: true });
      await late();
      expect((await sides.execute()).ok).to.equal(true);
      expect(await statusesOf(sides)).to.deep.equal(['inactive', 'ACTIVE']);
    });
  }

  it('does not print a secret key that the legacy server repeats', async () => {
    const sides = await exported();
    const text = JSON.stringify({ error: 1001, error_text: `Bad ${sides.old.secret_key}` });

    const error = await sides.execute(await sides.through(() => ({ status: 200, text }))).catch((each) => each);

    expect(error.message).to.include('"Bad ***"');
  });

  it('finishes the moves that it has begun when it is interrupted', async () => {
    const sides = await exported(9);
    const interruption = new AbortController();
    const urls = await once(sides, CREATE, () => interruption.abort());

    const result = await sides.execute({ ...urls, signal: interruption.signal });

    expect(result).to.deep.nested.include({ ok: false, stopped_by: 'interruption', 'counts.moved': 4 });
    expect((await sides.verify()).counts).to.include({ moved: 4, not_moved: 5 });
  });

  it('deletes a recurring charge that is not what it asked for, and leaves the subscription', async () => {
    const sides = await exported();
    const urls = await once(sides, CREATE, ({ body, pass }) => pass(body.replace('"amount":1000', '"amount":10')));

    const [result] = (await sides.execute(urls)).subscriptions;

    expect(result.outcome).to.equal('refused');
    expect(result.detail).to.include('On 2030-02-14 it should bill 10.00, and bills 0.10');
    expect(await statusesOf(sides)).to.deep.equal(['active']);
  });

  it("skips no payment when the modern server's date is later than it was told", async () => {
    const sides = await exported();
    await sides.target.advance({ days: 31 });

    expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'refused' });
    expect(await statusesOf(sides)).to.deep.equal(['active']);
  });

  it('undoes its half when the legacy server refuses to cancel', async () => {
    const sides = await exported();
    const urls = await once(sides, 'CancelRecurring', () => ({
      status: 200,
      text: '{"error":5014,"error_text":"No."}',
    }));

    const [result] = (await sides.execute(urls)).subscriptions;

    expect(result).to.include({ outcome: 'refused' }).and.not.have.property('urgent');
    expect(await statusesOf(sides)).to.deep.equal(['active']);
  });

  it('does not believe a cancellation that it cannot read back', async () => {
    const sides = await exported();
    const urls = await once(sides, 'CancelRecurring', () => ({ status: 200, text: '{"response_code":101}' }));

    expect((await sides.execute(urls)).subscriptions[0]).to.include({ outcome: 'refused', urgent: true });
    expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'moved' });
  });

  it('counts a move against its limit, if the subscription changes just before the cancellation', async () => {
    const sides = await exported(2);
    const newPrice = async () => void (await sides.old.call('UpdateRecurring', { recurring_id: 1000, amount: '12' }));

    const result = await sides.execute({ ...(await once(sides, 'CancelRecurring', newPrice)), limit: 1 });

    expect(result).to.deep.nested.include({ not_reached: 1, 'counts.changed': 1, 'subscriptions[0].urgent': true });
    expect(result.subscriptions[0].detail).to.match(/amount is 12.00.* It ended on the legacy server/);
  });

  it('skips a period that the legacy server takes just before the cancellation', async () => {
    const sides = await exported();
    await sides.advance(29);
    const urls = await once(sides, 'CancelRecurring', async () => void (await sides.old.advance({ days: 1 })));

    expect((await sides.execute(urls)).ok).to.equal(true);
    await sides.advance(40);

    expect(await sides.billing()).to.deep.equal(['01-15', '02-14', '03-16'].map((day) => `1000 2030-${day} 10.00`));
    expect(outcomesOf(await sides.verify())).to.deep.equal({ 1000: 'moved' });
  });

  describe('after a kill between the creation and the cancellation', () => {
    let sides;
    beforeEach(async () => {
      sides = await exported(2);
      await sides.executeUntil('CancelRecurring');
      expect(await statusesOf(sides)).to.deep.equal(['active', 'ACTIVE']);
    });

    it('finishes the job days later, and knows its own work after that', async () => {
      await sides.advance(5);
      expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'moved', 1001: 'moved' });
      await sides.advance(60);

      expect((await sides.execute()).counts).to.include({ already_moved: 2 });
      expect((await sides.verify()).counts).to.include({ moved: 2 });
    });

    it('ends the double billing, and names the period that both sides took', async () => {
      await sides.advance(31);

      const [first] = (await sides.execute()).subscriptions;

      expect(first).to.include({ recurring_id: 1000, outcome: 'moved', urgent: true });
      expect(first.detail).to.include('Both servers charged for 2030-02-14');
      expect(outcomesOf(await sides.verify())).to.deep.equal({ 1000: 'billed_twice', 1001: 'moved' });

      await sides.old.call('Refund', {
        charge_id: (await allOf(sides.old, 'Charge', { recurring_id: 1000 })).at(-1).id,
      });
      expect((await sides.execute()).subscriptions[0]).not.to.have.property('urgent');
    });

    it('names a second recurring charge of its own that has billed', async () => {
      const [{ amount, reference, data, schedule }] = await sides.recurringCharges();
      await sides.old.call('CancelRecurring', { recurring_id: 1000 });
      await sides.advance(1);
      const twin = await sides.send({ amount, reference, data, schedule });
      await sides.advance(30);

      const [first] = (await sides.execute()).subscriptions;

      expect(first).to.include({ outcome: 'already_moved', urgent: true });
      expect(first.detail).to.include(`${twin.id}, has billed too`);
    });

    it('does not call it moved, if the merchant backs out and the customer then leaves', async () => {
      await sides.target.v1('POST', `/recurring/charges/${(await sides.recurringCharges())[0].id}/cancel`);
      await sides.advance(3);
      await sides.old.call('CancelRecurring', { recurring_id: 1000 });

      expect(outcomesOf(await sides.execute())).to.deep.equal({ 1000: 'changed', 1001: 'moved' });
    });

    const CHANGES = {
      'a new price': ({ old }) => old.call('UpdateRecurring', { recurring_id: 1000, amount: '5' }),
      'a new price and a new export': async ({ old, export: again }) => (
        await old.call('UpdateRecurring', { recurring_id: 1000, amount: '5' }),
        again()
      ),
      'a new card': ({ old }) => old.call('UpdateCreditCard', { recurring_id: 1000, credit_card: visa }),
      "the customer's own cancellation": async ({ old, advance }) => (
        await advance(1),
        old.call('CancelRecurring', { recurring_id: 1000 })
      ),
    };
    for (const [name, change] of Object.entries(CHANGES)) {
      it(`reports its recurring charge first of all, after ${name}`, async () => {
        const [{ id }] = await sides.recurringCharges();
        await change(sides);

        const { ok, subscriptions } = await sides.execute();

        expect(ok).to.equal(false);
        expect(subscriptions[0]).to.include({ outcome: 'changed', urgent: true, recurring_charge_id: id });
        expect(subscriptions[0].detail).to.match(/^Recurring charge \S+ was made for it, and is billing/);
      });
    }
  });

  it('bills as the untouched book would, or verify names the subscription, whatever goes wrong on the way', async () => {
    const terms = fc.record({
      interval: fc.constantFrom(3, 7, 10, 30),
      free_trial: fc.constantFrom(0, 0, 4),
      occurrences: fc.integer({ min: 2, max: 8 }),
    });
    /** What happens to each write of a run, in turn. */
    const mishap = fc.constantFrom('nothing', 'nothing', 'lost reply', '503', 'kill before', 'kill after');
    const run = fc.record({
      daysBefore: fc.constantFrom(0, 1, 2, 9),
      mishaps: fc.array(mishap, { minLength: 1, maxLength: 4 }),
    });
    const seen = { kills: 0, whole: 0, named: 0 };

    async function tryToExecute(sides, [...mishaps]) {
      const { promise: killed, resolve } = withResolvers();
      const underWay = [];
      let isDead = false;
      const urls = await sides.through(async ({ name, pass }) => {
        const what = isDead ? 'kill before' : /^get/i.test(name) ? 'nothing' : (mishaps.shift() ?? 'nothing');
        if (what === '503') return { status: 503 };
        if (what !== 'kill before') underWay.push(pass());
        if (!what.startsWith('kill')) return underWay.at(-1).then((reply) => (what === 'lost reply' ? 'lost' : reply));
        isDead = true;
        resolve();
        return never();
      });
      const result = await Promise.race([sides.execute({ ...urls, limit: 100 }), killed]);
      await Promise.all(underWay);
      if (isDead) seen.kills++;
      return result?.ok;
    }

    const property = async (dialect, book, runs) => {
      const sides = await twoSides(emulator, { dialect });
      for (const recur of book) await sides.old.subscribe(recur);
      const twin = await twinOf(emulator, sides.old);
      await sides.export();

      let isDone = false;
      for (const { daysBefore, mishaps } of [...runs, { daysBefore: 1, mishaps: [] }]) {
        if (isDone) break;
        await sides.advance(daysBefore);
        isDone = await tryToExecute(sides, mishaps);
      }
      expect(isDone).to.equal(true);
      const atOnce = outcomesOf(await sides.verify());
      await Promise.all([sides.advance(300), twin.advance({ days: 350 })]);

      const [actual, expected, later] = [
        await sides.billing(),
        await billingOf(twin),
        outcomesOf(await sides.verify()),
      ];
      for (const id of Object.keys(later)) {
        const [got, wanted] = [actual, expected].map((lines) => lines.filter((line) => line.startsWith(`${id} `)));
        const isWhole = got.join() === wanted.join();
        seen[isWhole ? 'whole' : 'named']++;
        expect(atOnce[id]).to.be.oneOf(isWhole ? ['moved', 'not_moved', 'ended'] : ['billed_twice']);
        expect(later[id]).to.equal(isWhole ? 'ended' : 'billed_twice');
        expect([...new Set(got)]).to.deep.equal(wanted);
      }
    };
    const books = fc.array(terms, { minLength: 1, maxLength: 3 });
    const dialects = fc.constantFrom('receivepay', 'opengateway');
    await fc.assert(fc.asyncProperty(dialects, books, fc.array(run, { minLength: 2, maxLength: 4 }), property), {
      numRuns: repeats(20),
    });

    for (const count of Object.values(seen)) expect(count).to.be.above(0);
  });
});
