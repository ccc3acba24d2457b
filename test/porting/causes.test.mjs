import { expect } from 'chai';
import { DECLINED_LATER, describeOnEachDatabase, modernVisa, visa } from '../support/shop.mjs';
import { ADA, EVERY_30_DAYS, MONTHLY, openPair } from './support.mjs';

describeOnEachDatabase('The causes of a difference', (site) => {
  let pair;
  beforeEach(async () => {
    pair = await openPair(site);
  });

  async function expectCause(date, cause, payer = ADA) {
    expect(await pair.differences()).to.deep.equal([`${payer} ${date} ${cause}`]);
    expect(await pair.compare({ ignore: [cause] })).to.deep.include({ equal: true, ignored: { [cause]: 1 } });
  }
  const patch = ({ recurring_charge_id }, changes) =>
    pair.ported.modern('PATCH', `/recurring/charges/${recurring_charge_id}`, changes);

  it('month_for_days', async () => {
    await pair.recur();
    await pair.port(MONTHLY);

    await expectCause('2030-02-14', 'month_for_days');
  });

  it('month_for_days, where February makes the month come first, and for a quarter', async () => {
    await pair.advance(17);
    await pair.recur({ occurrences: 6 });
    await pair.port({ ...MONTHLY, max_occurrences: 6 });
    await pair.recur({ interval: 90, occurrences: 4 }, { email: 'bo@example.com' });
    await pair.port({ ...MONTHLY, interval_delay: 3, max_occurrences: 4 }, { email: 'bo@example.com' });

    expect(await pair.differences()).to.have.members([
      `${ADA} 2030-03-01 month_for_days`,
      'bo@example.com 2030-05-01 month_for_days',
    ]);
    expect(await pair.differences('month_for_days')).to.deep.equal([]);
  });

  it('month_for_days, on whichever day the comparison ends', async () => {
    await pair.advance(17);
    await pair.recur();
    await pair.port(MONTHLY);

    for (const days of [27, 28, 29, 30, 58, 59, 60, 89, 90, 150, 151]) {
      const { equal, message } = await pair.compare({ days, ignore: ['month_for_days'] });
      expect(equal, message).to.equal(true);
    }
  });

  it('end_a_day_late', async () => {
    await pair.recur({ end_date: '2030-04-15' });
    await pair.port({ end: '2030-04-15' });

    await expectCause('2030-04-15', 'end_a_day_late');
  });

  it('default_end', async () => {
    await pair.recur();
    await pair.port({ end: null });

    await expectCause('2032-02-04', 'default_end');
  });

  it('card_end', async () => {
    const card = { exp_month: 6, exp_year: 2030 };
    await pair.recur({}, { card });
    await pair.port({ end: null }, { card });

    await expectCause('2030-07-14', 'card_end');
  });

  it('declines_go_on', async () => {
    await pair.recur({}, { card: { card_num: DECLINED_LATER } });
    await pair.port({ end: null }, { card: { number: DECLINED_LATER } });

    await expectCause('2030-03-16', 'declines_go_on');
    expect((await pair.compare()).message).to.include('(1 payment, 1 decline) against 10.00 (1 payment, 36 declines)');
  });

  it('first_price', async () => {
    await pair.recur({ amount: '10.00' }, { amount: '2.99' });
    await pair.port();

    await expectCause('2030-01-15', 'first_price');
  });

  it('first_price, when it is 0', async () => {
    await pair.recur({ amount: '10.00' }, { amount: '0' });
    await pair.port();

    await expectCause('2030-01-15', 'first_price');
  });

  it('dollars_for_cents', async () => {
    await pair.recur();
    await pair.port({}, { amount: 10 });

    await expectCause('2030-01-15', 'dollars_for_cents');
  });

  it('missing and extra', async () => {
    await pair.recur();
    await pair.port();
    await pair.recur({}, { email: 'bo@example.com' });
    await expectCause('2030-01-15', 'missing', 'bo@example.com');

    await pair.charge({ email: 'cy@example.com' });
    expect(await pair.differences('missing')).to.deep.equal(['cy@example.com 2030-01-15 extra']);
    expect(await pair.differences('missing', 'extra')).to.deep.equal([]);
  });

  it('paid_elsewhere, which does not excuse charging the card as well', async () => {
    const recurring_id = await pair.recur();
    const path = `/recurring/charges/${(await pair.port()).recurring_charge_id}/occurrences`;
    const settle = async (how) => {
      await pair.old.call('RecordSubscriptionPayment', { recurring_id, amount: '10.00' });
      await pair.ported.modern('POST', `${path}/${(await pair.ported.modern('GET', path)).results[0].id}/${how}`);
    };

    await settle('ignore');
    await expectCause('2030-01-15', 'paid_elsewhere');
    await settle('pay');
    expect(await pair.differences('paid_elsewhere')).to.deep.equal([`${ADA} 2030-01-15`]);
  });

  describe('when ignored', () => {
    it('show the next mistake, one after another', async () => {
      await pair.recur({ amount: '10.00' }, { amount: '2.99' });
      await pair.port({ ...MONTHLY, end: null });

      expect(await pair.differences('first_price')).to.deep.equal([`${ADA} 2030-02-14 month_for_days`]);
      expect(await pair.differences('first_price', 'month_for_days')).to.deep.equal([`${ADA} 2032-02-15 default_end`]);
      expect(await pair.differences('first_price', 'month_for_days', 'default_end')).to.deep.equal([]);
    });

    it('do not hide a later change of price that the port missed', async () => {
      const recurring_id = await pair.recur();
      await pair.port(MONTHLY);
      await pair.advance(100);
      await pair.old.call('UpdateRecurring', { recurring_id, amount: '12.00' });

      expect(await pair.differences('month_for_days')).to.deep.equal([`${ADA} 2030-05-15`]);
    });

    it('do not hide a cancellation that the port missed, during a trial too', async () => {
      const ids = [await pair.recur(), await pair.recur({ free_trial: 10 }, { email: 'bo@example.com' })];
      await pair.port({ end: null });
      await pair.ported.modern('POST', '/recurring/charges', {
        amount: 1000,
        method: { ...modernVisa, email: 'bo@example.com' },
        schedule: { ...EVERY_30_DAYS, start: '2030-01-25' },
      });
      for (const recurring_id of ids) await pair.old.call('CancelRecurring', { recurring_id });

      expect(await pair.differences('default_end', 'card_end', 'extra', 'first_price')).to.have.members([
        `${ADA} 2030-02-14`,
        'bo@example.com 2030-01-25',
      ]);
    });

    it('do not hide instalments that never stop', async () => {
      await pair.recur({ occurrences: 3 });
      await pair.port({ end: null });

      expect(await pair.differences('default_end', 'end_a_day_late')).to.deep.equal([`${ADA} 2030-04-15`]);
    });

    it('do not hide a renewed card that is billed past the term', async () => {
      await pair.recur({ end_date: '2031-01-01' }, { card: { exp_month: 6, exp_year: 2030 } });
      await pair.port({ end: null });

      expect(await pair.differences('card_end', 'default_end')).to.deep.equal([`${ADA} 2031-01-10`]);
    });

    for (const dialect of ['receivepay', 'opengateway'])
      it(`do not hide instalments that a card cut short or that last 730 days, as ${dialect}`, async () => {
        pair = await openPair(site, { dialect });
        await pair.recur({ occurrences: 8 }, { card: { exp_month: 6, exp_year: 2030 } });
        await pair.port({ end: null });
        await pair.recur({ interval: 365, occurrences: 2 }, { email: 'bo@example.com' });
        await pair.port({ interval_delay: 365, end: null }, { email: 'bo@example.com' });

        expect(await pair.differences('card_end', 'default_end')).to.have.members([
          `${ADA} 2030-09-12`,
          'bo@example.com 2032-01-15',
        ]);
      });

    it("do not hide the default end behind a new card's expiry", async () => {
      const recurring_id = await pair.recur();
      await pair.port({ end: null });
      await pair.old.call('UpdateCreditCard', { recurring_id, credit_card: { ...visa, exp_year: 2030 } });

      expect(await pair.differences('card_end')).to.deep.equal([`${ADA} 2032-02-04 default_end`]);
    });

    it('do not hide a first price that the port goes on charging', async () => {
      await pair.recur({ amount: '10.00' }, { amount: '2.99', card: { exp_month: 1, exp_year: 2030 } });
      await pair.port({}, { amount: 299 });

      expect(await pair.differences('card_end')).to.deep.equal([`${ADA} 2030-02-14`]);
    });

    it('do not hide a first payment that only the port fails to take', async () => {
      await pair.recur({ amount: '10.00', free_trial: 10 }, { amount: '2.99' });
      await pair.ported.modern('POST', '/recurring/charges', {
        amount: 1000,
        method: { ...modernVisa, email: ADA },
        schedule: { ...EVERY_30_DAYS, start: '2030-01-25', end: '2032-01-24' },
      });
      await pair.ported.addFault({ kind: 'decline' });

      expect(await pair.differences('first_price')).to.deep.equal([`${ADA} 2030-01-25`]);
    });

    it('do not hide instalments that are taken twice a month', async () => {
      await pair.recur({ occurrences: 4 });
      await pair.port({ ...MONTHLY, days: ['1', '15'], max_occurrences: 4 });

      expect(await pair.differences('month_for_days')).to.deep.equal([`${ADA} 2030-02-01`]);
    });

    it('do not hide a monthly schedule that starts on the wrong day', async () => {
      await pair.recur();
      await patch(await pair.port(), { schedule: { ...MONTHLY, start: '2030-02-17' } });

      expect(await pair.differences('month_for_days')).to.deep.equal([`${ADA} 2030-02-14`]);
    });

    it("do not hide a mistake in the payer's other subscription", async () => {
      await pair.recur();
      await pair.port({ end: null });
      await pair.recur({ interval: 400, occurrences: 2 }, { amount: '50.00' });
      await pair.port({ interval_delay: 400, end: null }, { amount: 5000 });

      expect(await pair.differences('default_end')).to.deep.equal([`${ADA} 2032-03-25`]);
    });

    it('follow a subscription through a new card', async () => {
      const recurring_id = await pair.recur();
      const charge = await pair.port({ ...MONTHLY, end: null });
      await pair.advance(100);
      await pair.old.call('UpdateCreditCard', { recurring_id, credit_card: { ...visa, card_num: '5105105105105100' } });
      await patch(charge, { method: { type: 'card', number: '5105105105105100' } });

      expect(await pair.differences('month_for_days', 'default_end')).to.deep.equal([]);
    });
  });
});
