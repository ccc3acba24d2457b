// For any legacy calls, sending their translations instead bills the same, apart from what the notes name.
import { expect } from 'chai';
import fc from 'fast-check';
import { repeats } from '../support/repeats.mjs';
import { DECLINED, DECLINED_LATER, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { kindsOf } from './support.mjs';

const SCENARIOS = Number(process.env.RECEIVEPAY_TEST_LIVES ?? repeats(6));
const PAYERS = 3;

const between = (min, max) => fc.integer({ min, max });
const sometimes = (value) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, value);
const mostly = (usual, rare) => fc.oneof({ weight: 6, arbitrary: usual }, rare);
const price = mostly(between(1, 5000), fc.constant(0)).map((cents) => (cents / 100).toFixed(2));
const plan_id = fc.constantFrom(1000, 1001);
const coupon = sometimes(fc.constantFrom('first_payment', 'later_payments', 'all_payments', 'charge', 'free_trial'));
/** Days from today, which a step turns into a date. */
const date = mostly(between(1, 200), between(-3, 0)).map((days) => ({ days }));
const credit_card = fc
  .record({
    card_num: mostly(fc.constantFrom(visa.card_num, '5105105105105100'), fc.constantFrom(DECLINED_LATER, DECLINED)),
    exp_month: between(1, 12),
    exp_year: mostly(fc.constant(2099), fc.constant(2031)),
  })
  .map((card) => ({ ...visa, ...card }));

const recur = fc.record({
  amount: price,
  credit_card,
  coupon,
  recur: fc
    .record({
      plan_id: sometimes(plan_id),
      interval: between(7, 120),
      amount: sometimes(price),
      free_trial: sometimes(between(1, 20)),
      occurrences: sometimes(between(1, 5)),
      start_date: sometimes(date),
      end_date: sometimes(between(1, 400).map((days) => ({ days }))),
    })
    .map((terms) => (terms.plan_id ? { ...terms, interval: undefined } : terms)),
});

const CALLS = [
  ['Recur', recur],
  ['UpdateRecurring', fc.record({ amount: price })],
  ['UpdateRecurring', fc.record({ end_date: date })],
  ['UpdateRecurring', fc.record({ next_charge_date: date, amount: sometimes(price) })],
  ['UpdateRecurring', fc.record({ recur: fc.record({ interval: between(7, 60) }) })],
  ['ChangeRecurringPlan', fc.record({ plan_id })],
  ['UpdateCreditCard', fc.record({ credit_card, plan_id: sometimes(plan_id) })],
  ['RecordSubscriptionPayment', fc.record({ amount: price })],
  ['CancelRecurring', fc.constant({})],
  ['Charge', fc.record({ amount: price, credit_card, coupon })],
  ['Refund', fc.constant({})],
];
const call = fc.oneof(...CALLS.map(([method, fields]) => fields.map((request) => ({ method, request }))));
const step = fc.record({ wait: fc.oneof(fc.constant(0), between(1, 60)), payer: fc.nat(PAYERS - 1), call });
const scenario = fc.record({
  starts: fc.array(recur, { minLength: PAYERS, maxLength: PAYERS }),
  steps: fc.array(step, { minLength: 6, maxLength: 10 }),
  last: step,
});

/** After these the port has no recurring charge for the subscription, or two, or one that outlives it. */
const OUT_OF_STEP = ['free', 'first_price', 'declines_go_on'];
/** These say that the payer will be billed differently. */
const ADMISSIONS = ['overdue', 'no_card', 'differs', 'refused'];

async function stock(shop) {
  await shop.call('NewPlan', { name: 'Open', amount: '7.00', interval: 30, free_trial: 5 });
  await shop.call('NewPlan', { name: 'Fixed', amount: '20.00', interval: 45, occurrences: 4 });
  for (const code of ['first_payment', 'later_payments', 'all_payments', 'charge'])
    await shop.addCoupon({ code, applies_to: code, percent_off: 33 });
  await shop.addCoupon({ code: 'free_trial', applies_to: 'free_trial', trial_days: 9 });
}

/** The call with the payer's IDs and today's dates. A second Recur renews the first. */
async function fillIn(shop, { email, recurring_id, charge_id }, { method, request }) {
  const today = Date.parse((await shop.state()).today);
  const withDates = (_, value) =>
    value?.days === undefined ? value : new Date(today + value.days * 86_400_000).toISOString().slice(0, 10);
  const ids = { customer: { email }, renew: method === 'Recur' ? recurring_id : undefined, recurring_id, charge_id };
  return { ...JSON.parse(JSON.stringify(request, withDates)), ...ids };
}

/** The port keeps IDs of its own. This finds its record for each one that a path names. */
async function portedPath(old, ported, email, path) {
  const newest = async (list, matches) =>
    (await ported.modern('GET', list, { page_size: 1000 })).results.find(matches).id;
  const [, kind, id, rest] = /^(\/charges|\/recurring\/charges)(?:\/([^/]+))?(.*)/.exec(path);
  if (!id) return path;
  if (kind === '/charges') {
    const { created, amount, method } = await old.modern('GET', `/transactions/${id}`);
    const isTwin = (each) =>
      [each.type, each.created, each.amount, each.amount_refunded, each.method.email, each.method.number].join() ===
      ['CHARGE', created, amount, rest === '/refund' ? 0 : each.amount_refunded, email, method.number].join();
    return `${kind}/${await newest('/transactions', isTwin)}${rest}`;
  }
  const own = `${kind}/${await newest(kind, ({ method }) => method.email === email)}`;
  if (!rest.startsWith('/occurrences')) return own + rest;
  return `${own}/occurrences/${await newest(`${own}/occurrences`, ({ status }) => status === 'PENDING')}/ignore`;
}

/** Makes the call on one account and sends its translation to the other. Resolves to the kinds of its notes. */
async function play(old, ported, payer, call, toPath) {
  const request = await fillIn(old, payer, call);
  const translation = await old.translate(call.method, request).catch((error) => error);
  const kinds = kindsOf(translation.notes ?? []);
  const requests = kinds.includes('refused') ? [] : (translation.requests ?? []);
  const paths = await Promise.all(requests.map(({ path }) => toPath(path)));
  for (const [index, { method, body }] of requests.entries()) await ported.modern(method, paths[index], body);
  const reply = await old.legacy(call.method, request);
  expect(translation.message, 'the refusal').to.satisfy((message) =>
    reply.error ? message.includes(`error ${reply.error}:`) : message === undefined,
  );
  payer.recurring_id = reply.recurring_id ?? payer.recurring_id;
  if (call.method !== 'RecordSubscriptionPayment') payer.charge_id = reply.charge_id || payer.charge_id;
  return kinds;
}

async function expectEqual(old, ported, payers) {
  const ignore = ['declines_go_on', 'paid_elsewhere'].filter((cause) =>
    payers.some(({ notes }) => notes.includes(cause)),
  );
  const { differences } = await old.compare(ported, { ignore, days: 800 });
  const excused = payers
    .filter(({ notes }) => notes.some((kind) => ADMISSIONS.includes(kind)))
    .map(({ email }) => email);
  const unexcused = differences.filter(({ payer }) => !excused.includes(payer));
  expect(unexcused, unexcused[0]?.message).to.be.empty;
  return excused.length;
}

describeOnEachDatabase('The law of translation', (site) => {
  for (const dialect of ['receivepay', 'opengateway'])
    it(`holds as ${dialect}, for a port that has only ever spoken /v1 and for a copy of the old account`, async () => {
      let [lives, excused] = [0, 0];
      const property = fc.asyncProperty(scenario, async ({ starts, steps, last }) => {
        const [old, ported, copy] = await Promise.all([1, 2, 3].map(() => site.openShop({ dialect })));
        await stock(old);
        const payers = starts.map((_, index) => ({ email: `payer${index}@example.com`, notes: [] }));
        const playOnPort = async (payer, call) =>
          payer.notes.push(
            ...(await play(old, ported, payer, call, (path) => portedPath(old, ported, payer.email, path))),
          );
        const sure = { method: 'Charge', request: { amount: '1.00', credit_card: visa } };
        await playOnPort({ email: 'sure@example.com', notes: [] }, sure);

        for (const [index, request] of starts.entries()) await playOnPort(payers[index], { method: 'Recur', request });
        for (const { wait: days, payer, call } of steps) {
          await Promise.all([old.advance({ days }), ported.advance({ days })]);
          const isLost = payers[payer].notes.some((kind) => [...OUT_OF_STEP, ...ADMISSIONS].includes(kind));
          if (!isLost) await playOnPort(payers[payer], call);
        }
        lives += payers.length;
        excused += await expectEqual(old, ported, payers);

        await copy.restore(await old.snapshot());
        const payer = payers[last.payer];
        payer.notes = await play(old, copy, payer, last.call, (path) => path);
        await expectEqual(old, copy, [payer]);
        for (const shop of [old, ported, copy]) await shop.delete();
      });

      await fc.assert(property, { numRuns: SCENARIOS, endOnFailure: true });
      expect(excused / lives, 'the share of payers that a note excused').to.be.below(0.25);
    });
});
