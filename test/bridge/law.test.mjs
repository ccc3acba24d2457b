import { expect } from 'chai';
import fc from 'fast-check';
import { toEndDate, toInterval } from '../../dist/src/bridge/to-legacy.js';
import { toModernTerms, toSchedule } from '../../dist/src/bridge/to-modern.js';
import { LAST_DAY } from '../../dist/src/values/day.js';
import { paymentsUnder } from '../billing/support.mjs';

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const cents = fc.nat(99_999_999_99);

/** The end falls on a payment's date, or a day to either side, as often as anywhere else. */
const legacyTerms = fc
  .record({
    amount: cents,
    firstAmount: maybe(cents),
    interval: fc.oneof(fc.constantFrom(1, 7, 30, 365), fc.integer({ min: 1, max: 36_500 })),
    start: fc.integer({ min: 0, max: 50_000 }),
    cap: maybe(fc.integer({ min: 1, max: 40 })),
    intervals: fc.nat(40),
    slack: fc.oneof(fc.integer({ min: -1, max: 1 }), fc.nat(29)),
  })
  .map(({ intervals, slack, ...terms }) => ({ ...terms, end: terms.start + intervals * terms.interval + slack }));

function byAddingDays({ amount, firstAmount = amount, interval, start, end, cap = Infinity }) {
  const payments = [];
  for (let date = start; date < end && payments.length < cap; date += interval) {
    payments.push([date, date === start ? firstAmount : amount]);
  }
  return payments;
}

describe('The translation of legacy terms', () => {
  it('gives the dates and amounts of adding `interval` days until `end_date`', () => {
    fc.assert(
      fc.property(legacyTerms, (terms) => {
        const payments = paymentsUnder(toModernTerms(terms)).map(({ date, amount }) => [date, amount]);
        expect(payments).to.deep.equal(byAddingDays(terms));
      }),
      { numRuns: 2000 },
    );
  });

  it('comes back unchanged, also with no end', () => {
    fc.assert(
      fc.property(legacyTerms, fc.boolean(), ({ interval, start, end: asked }, isEndless) => {
        const end = isEndless ? LAST_DAY : asked;
        const schedule = toSchedule({ interval, start, end });
        expect([toInterval(schedule), toEndDate(schedule), schedule.end === null]).to.deep.equal([
          interval,
          end,
          isEndless,
        ]);
      }),
    );
  });
});
