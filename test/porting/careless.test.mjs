// Ports with several mistakes at once: the causes must account for all of them, and for nothing else.
import { expect } from 'chai';
import fc from 'fast-check';
import { CAUSE_NAMES } from '../../dist/src/migration/compare/cause-names.js';
import { DECLINED_LATER, describeOnEachDatabase, visa } from '../support/shop.mjs';
import { openPair } from './support.mjs';

const PAYERS = Number(process.env.RECEIVEPAY_TEST_LIVES ?? 40);
const MONTHS = { 30: 1, 90: 3, 365: 12 };

const plusDays = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

const life = fc
  .record({
    wait: fc.nat(3),
    interval: fc.constantFrom(30, 30, 90, 365),
    occurrences: fc.option(fc.integer({ min: 3, max: 30 }), { nil: undefined, freq: 2 }),
    firstPrice: fc.constantFrom('10.00', '3.00'),
    card: fc.constantFrom({}, {}, { exp_month: 9, exp_year: 2031 }, { card_num: DECLINED_LATER }),
    usesMonths: fc.boolean(),
    sendsDollars: fc.boolean(),
    losesFirstPrice: fc.boolean(),
    end: fc.constantFrom('right', 'a day late', 'none'),
  })
  // Two mistakes in one payment fit no cause, and neither does a month's drift past the card's expiry.
  .filter((each) => !(each.sendsDollars && each.losesFirstPrice) && !(each.usesMonths && each.card.exp_year));

async function live(pair, email, { interval, occurrences, firstPrice, card, ...port }) {
  const fields = { email, card, amount: firstPrice };
  const id = await pair.recur({ interval, occurrences, amount: '10.00' }, fields);
  const { end_date } = await pair.old.recurring(id);
  const unit = port.sendsDollars ? 1 : 100;
  const recur = {
    amount: 10 * unit,
    interval_unit: port.usesMonths ? 'MONTH' : 'DAY',
    interval_delay: port.usesMonths ? MONTHS[interval] : interval,
    end: { right: plusDays(end_date, -1), 'a day late': end_date, none: null }[port.end],
    max_occurrences: occurrences,
  };
  const { card_num: number = visa.card_num, ...expiry } = card;
  const amount = (port.losesFirstPrice ? 10 : Number(firstPrice)) * unit;
  await pair.port(recur, { email, card: { number, ...expiry }, amount });
}

describeOnEachDatabase('A careless port', (site) => {
  it('is equal once its causes are ignored, and still differs by one more charge', async () => {
    const pair = await openPair(site);
    const lives = fc.sample(life, PAYERS);
    const emails = lives.map((_, index) => `payer${index}@example.com`);
    for (const [index, each] of lives.entries()) {
      await pair.advance(each.wait);
      await live(pair, emails[index], each);
    }

    const { differences } = await pair.compare({ ignore: CAUSE_NAMES });
    const told = differences.map(({ payer, message }) => `${JSON.stringify(lives[emails.indexOf(payer)])} ${message}`);
    expect(told, told.join('\n')).to.deep.equal([]);

    await pair.advance(200);
    for (const email of emails) await pair.charge({ email });
    expect((await pair.compare({ ignore: CAUSE_NAMES })).differences).to.have.length(PAYERS);
  });
});
