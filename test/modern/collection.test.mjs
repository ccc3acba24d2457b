import { expect } from 'chai';
import { card, cardNumbered, describeModern, monthly, pathOf } from './support.mjs';

describeModern('Collecting a recurring charge', (openShop) => {
  let shop;
  beforeEach(async () => {
    shop = await openShop();
  });

  const calendars = {
    'every 30 days': [{ interval_unit: 'DAY', interval_delay: 30 }, ['02-01', '03-03', '04-02', '05-02']],
    'every other week': [{ interval_unit: 'WEEK', interval_delay: 2 }, ['02-01', '02-15', '03-01', '03-15']],
    'from the 31st, without drifting': [{ start: '2030-01-31' }, ['01-31', '02-28', '03-31', '04-30']],
    'on Mondays and Sundays': [{ interval_unit: 'WEEK', days: ['7', '1'] }, ['02-03', '02-04', '02-10', '02-11']],
    'on the 15th and the last': [{ days: ['15', 'LAST'] }, ['02-15', '02-28', '03-15', '03-31']],
    'once where listed days coincide': [{ days: ['30', 'LAST'] }, ['02-28', '03-30', '03-31', '04-30']],
    'through its last day': [{ end: '2030-03-01' }, ['02-01', '03-01']],
  };
  for (const [title, [schedule, dates]] of Object.entries(calendars)) {
    it(`bills ${title}`, async () => {
      const recurringCharge = await shop.schedule({ schedule: { ...monthly, ...schedule }, max_occurrences: 4 });

      await shop.advance({ days: 365 });

      const paidAt = (await shop.occurrences(recurringCharge)).map(({ last_attempt }) => last_attempt);
      expect(paidAt).to.deep.equal(dates.map((date) => `2030-${date}T00:00:00.000Z`));
      expect(await shop.get(pathOf(recurringCharge)))
        .to.include({
          status: 'COMPLETED',
          status_reason: 'schedule_complete',
          total_occurrences: dates.length,
          total_amount: 1000 * dates.length,
        })
        .and.not.have.property('next_payment');
    });
  }

  it('copies the reference and the data to each charge', async () => {
    const labels = { reference: 'member-7', data: { tier: 'gold' } };
    const recurringCharge = await shop.schedule(labels);
    await shop.advance({ to: '2030-02-01' });

    const [{ id, transactions }] = await shop.occurrences(recurringCharge);

    expect(transactions).to.have.length(1);
    expect(transactions[0]).to.deep.include({
      ...labels,
      amount: 1000,
      status: 'AUTHORIZED',
      recurring_charge_id: recurringCharge.id,
      recurring_charge_occurrence_id: id,
    });
  });

  it('goes on after a decline, with no retry, and counts it towards the caps', async () => {
    const recurringCharge = await shop.schedule({ method: cardNumbered('4000000000000002'), max_amount: 2500 });
    await shop.advance({ days: 365 });

    expect(await shop.history(recurringCharge)).to.deep.equal([
      '2030-02-01 1000 FAILED',
      '2030-03-01 1000 FAILED',
      '2030-04-01 500 FAILED',
    ]);
    expect(await shop.get(pathOf(recurringCharge))).to.include({
      status_reason: 'schedule_complete',
      total_amount: 2500,
    });
    expect(await shop.get('/transactions')).to.include({ total_entries: 3 });
  });

  it('fails once the card has expired', async () => {
    const recurringCharge = await shop.schedule({ method: { ...card, exp_month: 2, exp_year: 2030 } });
    await shop.advance({ to: '2030-03-01' });

    const charges = (await shop.occurrences(recurringCharge)).flatMap(({ transactions = [] }) => transactions);

    expect(charges.map(({ failure_code }) => failure_code)).to.deep.equal([undefined, 'card_expired']);
  });

  it('keeps the largest amounts exact, and their total past 2^53', async () => {
    const amount = 10 ** 14 - 1;
    const schedule = { start: '2030-01-16', interval_unit: 'DAY', interval_delay: 1 };
    const recurringCharge = await shop.schedule({ amount: String(amount), schedule, max_occurrences: 91 });
    await shop.advance({ days: 91 });

    const total = '"total_amount":9099999999999909';
    expect((await shop.rest('GET', pathOf(recurringCharge))).text)
      .to.include(total)
      .and.include('"amount":99999999999999,');
    expect((await shop.rest('GET', '/events?page_size=1')).text).to.include(total);
    expect((await shop.get('/transactions?page_size=1')).results[0]).to.include({ amount });
  });
});
