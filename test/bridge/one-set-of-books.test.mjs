// Random lives of one subscription, driven through both APIs and the clock at once.
import { expect } from 'chai';
import fc from 'fast-check';
import { RECURRING, cardNumbered } from '../modern/support.mjs';
import { repeats } from '../support/repeats.mjs';
import { DECLINED_LATER, allOf, visa } from '../support/shop.mjs';
import { describeInEachDialect } from './support.mjs';

const LIVES = Number(process.env.RECEIVEPAY_TEST_LIVES ?? repeats(8));

const plusDays = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
const toDollars = (cents) => (cents / 100).toFixed(2);

const between = (min, max) => fc.integer({ min, max });
const [cents, interval, ahead] = [between(1, 5000), between(1, 40), between(-3, 150)];

/** By name: how often a step is drawn, its argument, and what it does. Either API may refuse a step. */
const STEPS = {
  wait: [8, between(1, 35), (life, days) => life.wait(days)],

  'legacy amount': [2, fc.nat(5000), (life, amount) => life.legacy('UpdateRecurring', { amount: toDollars(amount) })],
  'legacy interval': [2, interval, (life, days) => life.legacy('UpdateRecurring', { recur: { interval: days } })],
  'legacy next date': [
    2,
    ahead,
    (life, days) => life.legacy('UpdateRecurring', { next_charge_date: life.dateIn(days) }),
  ],
  'legacy end': [3, ahead, (life, days) => life.legacy('UpdateRecurring', { end_date: life.dateIn(days) })],
  'legacy plan': [1, fc.constant(1000), (life, plan_id) => life.legacy('ChangeRecurringPlan', { plan_id })],
  'legacy payment': [
    2,
    cents,
    (life, amount) => life.legacy('RecordSubscriptionPayment', { amount: toDollars(amount) }),
  ],
  'legacy card': [1, fc.constant(visa), (life, card) => life.replaceCard(card)],
  'legacy refund': [1, fc.integer({ min: 1000, max: 1004 }), (life, charge_id) => life.legacy('Refund', { charge_id })],

  amount: [2, cents, (life, amount) => life.modern('PATCH', '', { amount })],
  end: [
    2,
    fc.option(ahead),
    (life, days) => life.modern('PATCH', '', { schedule: { end: days === null ? null : life.dateIn(days) } }),
  ],
  rhythm: [
    2,
    fc.constantFrom(['DAY', 9], ['WEEK', 2], ['MONTH', 1], ['MONTH', 1, ['15', 'LAST']], ['WEEK', 1, ['1', '4']]),
    (life, [interval_unit, interval_delay, days = null]) =>
      life.modern('PATCH', '', { schedule: { interval_unit, interval_delay, days } }),
  ],
  caps: [
    2,
    fc.record({ max_occurrences: fc.option(between(1, 12)), max_amount: fc.option(between(5000, 20_000)) }),
    (life, caps) => life.modern('PATCH', '', caps),
  ],
  card: [
    1,
    fc.constantFrom('5105105105105100', DECLINED_LATER),
    (life, number) => life.modern('PATCH', '', { method: cardNumbered(number) }),
  ],
  'put back': [1, fc.constant(null), async (life) => life.modern('PUT', '', (await life.modern('GET', '')).body)],
  pay: [3, fc.nat(1), (life, age) => life.onOccurrence(age, 'pay')],
  ignore: [2, fc.nat(1), (life, age) => life.onOccurrence(age, 'ignore')],
  'give back': [2, fc.constantFrom('void', 'part', 'whole'), (life, how) => life.giveBack(how)],
};

/** These are drawn for the second half of a life only, so that most steps meet a subscription that is running. */
const ENDINGS = {
  'legacy cancel': [1, fc.constant(null), (life) => life.legacy('CancelRecurring')],
  cancel: [1, fc.constant(null), (life) => life.modern('POST', '/cancel')],
  delete: [1, fc.constant(null), (life) => life.modern('DELETE', '')],
};

const ALL_STEPS = { ...STEPS, ...ENDINGS };

function stepsFrom(table) {
  const choices = Object.entries(table).map(([name, [weight, argument]]) => ({
    weight,
    arbitrary: fc.tuple(fc.constant(name), argument),
  }));
  return fc.array(fc.oneof(...choices), { maxLength: 12, size: 'max' });
}

const beginnings = fc.record({
  failures_allowed: between(1, 3),
  recur: fc.record({
    interval,
    amount: cents.map(toDollars),
    free_trial: fc.constantFrom(0, 10),
    occurrences: fc.constantFrom(0, 2, 9),
  }),
});

class Life {
  today = '2030-01-15';

  constructor(shop) {
    this.shop = shop;
  }

  async follow(recurring_id) {
    this.recurring_id = recurring_id;
    this.id = (await this.shop.modern(recurring_id)).id;
  }

  dateIn(days) {
    return plusDays(this.today, days);
  }

  async wait(days) {
    await this.shop.advance({ days });
    this.today = this.dateIn(days);
  }

  async legacy(method, fields) {
    const reply = await this.shop.legacy(method, { recurring_id: this.recurring_id, ...fields });
    expect(Number(reply.error), 'an internal fault').to.not.equal(1009);
    return reply;
  }

  async modern(verb, suffix, body) {
    const reply = await this.shop.rest(verb, `${RECURRING}/${this.id}${suffix}`, body);
    expect(reply.status, reply.text).to.be.below(500);
    return reply;
  }

  async replaceCard(credit_card) {
    const { recurring_id } = await this.legacy('UpdateCreditCard', { credit_card });
    if (recurring_id) await this.follow(recurring_id);
  }

  async onOccurrence(age, action) {
    const occurrence = (await this.modern('GET', '/occurrences')).body.results?.[age];
    if (occurrence) await this.modern('POST', `/occurrences/${occurrence.id}/${action}`);
  }

  async giveBack(how) {
    const [charge] = (await this.shop.get('/transactions?qf=type:CHARGE&page_size=1')).results;
    if (!charge) return;
    const path = how === 'void' ? `/transactions/${charge.id}/void` : `/charges/${charge.id}/refund`;
    expect((await this.shop.rest('POST', path, { amount: how === 'part' ? 1 : charge.amount })).status).to.be.below(
      500,
    );
  }
}

async function expectSameTerms(life, hasJustRun) {
  const legacy = await life.shop.legacyView(life.recurring_id);
  const { status, body: modern } = await life.modern('GET', '');
  if (status === 404 || modern.status_reason === 'user_canceled') expect(legacy.status).to.equal('inactive');
  if (status === 404) return;

  expect(legacy).to.include({ amount: toDollars(modern.amount), card_last_four: modern.method.number.slice(-4) });
  if (modern.status === 'ACTIVE')
    expect(legacy).to.include({ status: 'active', next_charge_date: modern.next_payment });
  if (legacy.status === 'inactive') return;

  expect(legacy.end_date).to.equal(modern.schedule.end ? plusDays(modern.schedule.end, 1) : '9999-12-31');
  if (modern.status === 'COMPLETED') expect(legacy.next_charge_date).to.equal(legacy.end_date);
  if (hasJustRun) expect(legacy.end_date > life.today, 'an active subscription ends in the future').to.equal(true);
}

function legacyStatusOf({ status, amount, amount_refunded }) {
  if (status === 'FAILED') return 'failed';
  return status === 'VOIDED' || amount_refunded === amount ? 'refunded' : 'ok';
}

async function expectSameMoney({ shop }) {
  const legacy = await allOf(shop, 'Charge');
  const { results } = await shop.get('/transactions?order_by=created&page_size=10000');
  const modern = results.filter(({ type }) => type === 'CHARGE');

  // A charge of nothing has no refund to show.
  const line = (time, amount, status) => `${time.slice(0, 10)} ${amount} ${amount === '0.00' ? '' : status}`;
  expect(
    legacy.map(({ date, amount, status, refunded }) => line(date, amount, refunded === '1' ? 'refunded' : status)),
  ).to.deep.equal(modern.map((charge) => line(charge.created, toDollars(charge.amount), legacyStatusOf(charge))));
}

describeInEachDialect('One subscription under both APIs', (openShop) => {
  it('always shows the same status, next date, amount and money collected', async function () {
    this.timeout(LIVES * 10_000);
    const property = fc.asyncProperty(
      beginnings,
      stepsFrom(STEPS),
      stepsFrom(ALL_STEPS),
      async ({ failures_allowed, recur }, early, late) => {
        const life = new Life(await openShop({ failures_allowed }));
        await life.shop.call('NewPlan', { name: 'Gold', plan_type: 'paid', amount: '19.00', interval: 14 });
        await life.follow(await life.shop.subscribe(recur));

        for (const [name, argument] of [...early, ...late, ['wait', 10]]) {
          const [, , take] = ALL_STEPS[name];
          await take(life, argument);
          await Promise.all([expectSameTerms(life, name === 'wait'), expectSameMoney(life)]);
        }
      },
    );
    await fc.assert(property, { numRuns: LIVES });
  });
});
