import { expect } from 'chai';
import fc from 'fast-check';
import { paymentsLeft } from '../../dist/src/bridge/to-legacy.js';
import { paymentsUnder } from './support.mjs';

const upTo = (max) => fc.integer({ min: 1, max });

const terms = fc.record({
  schedule: upTo(40).map((end) => ({ interval_unit: 'DAY', interval_delay: 1, start: 1, end, days: null })),
  amount: fc.nat(100),
  first_amount: fc.option(fc.nat(300)),
  max_occurrences: fc.option(upTo(40), { freq: 2 }),
  max_amount: fc.option(upTo(2000), { freq: 2 }),
});

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe('Caps', () => {
  it('cut the uncapped payments short, and shorten only the last', () => {
    fc.assert(
      fc.property(terms, (capped) => {
        const amountsUnder = (each) => paymentsUnder(each).map(({ amount }) => amount);
        const counted = amountsUnder({ ...capped, max_occurrences: null, max_amount: null }).slice(
          0,
          capped.max_occurrences ?? Infinity,
        );
        const amounts = amountsUnder(capped);

        expect(sum(amounts)).to.equal(Math.min(sum(counted), capped.max_amount ?? Infinity));
        expect(amounts.slice(0, -1)).to.deep.equal(counted.slice(0, amounts.length - 1));
      }),
      { numRuns: 500 },
    );
  });

  it('leave as many payments as the legacy view predicts', () => {
    fc.assert(
      fc.property(terms, (capped) => {
        const predicted = paymentsUnder(capped).map(({ before }) => paymentsLeft(before));
        expect(predicted).to.deep.equal(predicted.map((_, made) => predicted.length - made));
      }),
      { numRuns: 500 },
    );
  });
});
