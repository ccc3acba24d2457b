import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { allOf, modernVisa, visa } from '../support/shop.mjs';
import { outcomesOf, twoSides } from './two-sides.mjs';

const cancel = ({ old }) => old.call('CancelRecurring', { recurring_id: 1000 });
const send = (changes) => (sides) => sides.send(sides.request, changes);
const wait = (days) => (sides) => sides.advance(days);
const onModern = (verb, path, body) => async (sides) =>
  sides.target.v1(verb, `/recurring/charges/${(await sides.recurringCharges())[0].id}${path}`, body);
const cancelNewest = async (sides) =>
  sides.target.v1('POST', `/recurring/charges/${(await sides.recurringCharges()).at(-1).id}/cancel`);
const update = (fields) => (sides) => sides.old.call('UpdateRecurring', { recurring_id: 1000, ...fields });
const newCard = ({ old }) => old.call('UpdateCreditCard', { recurring_id: 1000, credit_card: visa });

async function refundModern({ target }) {
  const [{ id, amount }] = (await target.v1('GET', '/transactions')).results;
  await target.v1('POST', `/charges/${id}/refund`, { amount });
}
const refundLegacy = async ({ old }) => old.call('Refund', { charge_id: (await allOf(old, 'Charge')).at(-1).id });

async function ignoreNext(sides) {
  const [{ id }] = (await onModern('GET', '/occurrences')(sides)).results;
  await onModern('POST', `/occurrences/${id}/ignore`)(sides);
}

const otherCard = { ...modernVisa, number: '5105105105105100' };
const billOn = async (sides) => ([sides.request] = await sides.export({ bill_on: [1000] }));

/** The subscription was first paid on 15 January 2030. Its request begins on 14 February, and ends on 14 July. */
const CASES = [
  ['not_moved', 'nothing has been sent', []],
  ['not_moved', 'the legacy server has billed on for months', [wait(100)]],
  ['not_moved', 'the move was backed out of in time', [send(), onModern('POST', '/cancel'), wait(40)]],
  ['moved', 'a script has sent it and cancelled the old one', [send(), cancel]],
  ['moved', 'that was months ago', [send(), cancel, wait(100)]],
  ['moved', 'the script ran late, and moved the start on', [wait(31), send({ max_occurrences: undefined }), cancel]],
  ['moved', 'a period was paid twice, and refunded here', [send(), wait(31), cancel, refundModern]],
  ['moved', 'a period was paid twice, and refunded there', [send(), wait(31), cancel, refundLegacy]],
  [
    'moved',
    'a payment has been declined',
    [send(), cancel, ({ target }) => target.addFault({ kind: 'decline' }), wait(31)],
    /Declined, and not paid since: 2030-02-14/,
  ],
  [
    'moved',
    'the card has been replaced since',
    [send(), cancel, wait(1), onModern('PATCH', '', { method: otherCard })],
    /card that ends in 5100/,
  ],
  ['ended', 'the legacy server has taken the last payment, and has yet to expire it', [wait(181)]],
  ['not_moved', 'it is to bill on, and there is still time', [billOn, wait(181)], /Move it before 2030-08-13/],
  ['ended', 'it has finished since', [send(), cancel, wait(400)]],
  ['ended', 'it has been cancelled since', [send(), cancel, wait(40), onModern('POST', '/cancel'), wait(100)]],
  ['billed_twice', 'the old one was left active', [send()], /subscription 1000 and recurring charge/],
  ['billed_twice', 'the request was sent twice', [send(), send(), cancel], /recurring charge \S+ and recurring charge/],
  ['billed_twice', 'the old one was cancelled too late', [send(), wait(31), cancel, wait(400)], /period of 2030-02-14/],
  ['billed_twice', 'the old one lives on with a new card', [send(), newCard], /subscription 1001 and recurring/],
  [
    'billed_twice',
    'the new one began inside a period that was paid',
    [send({ schedule: { start: '2030-01-16' } }), cancel],
    /period of 2030-01-16/,
  ],
  [
    'not_billed',
    'the old one was cancelled, and nothing was sent',
    [cancel],
    /Neither server bills it from 2030-02-14/,
  ],
  [
    'not_billed',
    'the move was backed out of, and the old one cancelled later',
    [send(), onModern('POST', '/cancel'), wait(3), cancel],
    /Neither server bills it from 2030-02-14/,
  ],
  [
    'not_billed',
    'it was to bill on, and its cap has stopped it on the legacy server',
    [update({ recur: { interval: 7 } }), billOn, wait(80)],
    /Neither server bills it from 2030-03-28/,
  ],
  [
    'not_billed',
    'the modern server has stopped collecting',
    [send(), cancel, ({ old }) => old.advance({ days: 32 })],
    /modern server has not taken the payment of 2030-02-14/,
  ],
  ['not_billed', 'it was sent a day late', [cancel, wait(31), send()], /Nobody bills the period of 2030-02-14/],
  ['not_billed', 'a period has been ignored', [send(), cancel, ignoreNext], /Nobody bills the period of 2030-02-14/],
  [
    'not_billed',
    'a payment before the cutover day fell between the two',
    [async (sides) => sides.send((await sides.export({ cutover: '2030-02-20' }))[0]), cancel],
    /Nobody bills the period of 2030-02-14/,
  ],
  [
    'not_billed',
    'the legacy gateway is disabled',
    [({ old }) => old.call('UpdateGateway', { gateway_id: 1000, enabled: 0 }), wait(35)],
    /has not taken the payment of 2030-02-14/,
  ],
  [
    'differs',
    'the amount is in dollars',
    [send({ amount: 10 }), cancel],
    /On 2030-02-14 it should bill 10.00, and bills 0.10/,
  ],
  [
    'differs',
    'the interval is a month',
    [send({ schedule: { interval_unit: 'MONTH', interval_delay: 1 } }), cancel],
    /On 2030-03-14 it should bill nothing, and bills 10.00/,
  ],
  ['differs', 'it starts a day late', [send({ schedule: { start: '2030-02-15' } }), cancel], /On 2030-02-14/],
  [
    'differs',
    'it has no end',
    [send({ max_occurrences: undefined, schedule: { end: undefined } }), cancel],
    /On 2030-08-13/,
  ],
  [
    'differs',
    'it ends too soon',
    [send({ max_occurrences: 2 }), cancel],
    /On 2030-04-15 it should bill 10.00, and bills nothing/,
  ],
  [
    'differs',
    'it has ended too soon, and a second one was cancelled at once',
    [send({ max_occurrences: 2 }), wait(1), send(), cancelNewest, cancel, wait(100)],
    /On 2030-04-15/,
  ],
  [
    'differs',
    "it was made with somebody else's card",
    [(sides) => sides.target.v1('POST', '/recurring/charges', { ...sides.request, method: otherCard }), cancel],
    /ends in 5100, and the subscription's ends in 4242/,
  ],
  ['differs', 'the legacy price had changed', [update({ amount: '12' }), send(), cancel], /amount is 12.00/],
  ['differs', 'the legacy server bills it on other dates', [update({ recur: { interval: 20 } })], /On 2030-03-06/],
];

describe('verify', () => {
  let emulator;
  before(async () => {
    emulator = await startEmulator();
  });
  after(() => emulator.close());

  for (const [outcome, situation, steps, detail] of CASES) {
    it(`says ${outcome} when ${situation}`, async () => {
      const sides = await twoSides(emulator);
      await sides.old.subscribe({ occurrences: 7 });
      [sides.request] = await sides.export();
      for (const step of steps) await step(sides);

      const { ok, subscriptions } = await sides.verify();

      expect(
        subscriptions.map((each) => each.outcome),
        subscriptions[0].detail,
      ).to.deep.equal([outcome]);
      expect(subscriptions[0].detail ?? '').to.match(detail ?? /^$/);
      expect(ok).to.equal(['moved', 'not_moved', 'ended'].includes(outcome));
    });
  }

  it('only reads, and names the paying subscriptions that have no request', async () => {
    const sides = await twoSides(emulator);
    await sides.old.subscribe();
    await sides.old.subscribe({}, { amount: '0' });
    await sides.export();
    await sides.execute();
    const newcomer = await sides.old.subscribe();
    const calls = new Set();

    const result = await sides.verify(
      await sides.through(({ name }) => void calls.add(name.slice(0, 3).toUpperCase())),
    );

    expect(outcomesOf(result)).to.deep.equal({ 1000: 'moved' });
    expect(result.left_on_legacy).to.deep.equal([newcomer]);
    expect([...calls]).to.deep.equal(['GET']);
  });

  it('gives no verdict if a record cannot be read', async () => {
    const sides = await twoSides(emulator);
    await sides.old.subscribe();
    await sides.export();
    const urls = await sides.through(async ({ name, pass }) => {
      if (name === 'GetRecurring') return { status: 200, text: (await pass()).text.replace('"10.00"', '"ten"') };
    });

    expect((await sides.verify(urls).catch((error) => error)).message).to.match(/1000 has the amount "ten"/);
  });
});
