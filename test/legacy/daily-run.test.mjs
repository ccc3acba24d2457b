import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { DECLINED_LATER, cardNumbered, describeOnEachDatabase } from '../support/shop.mjs';
import { chargeDays, noticesOf } from './helpers.mjs';

const failing = { credit_card: cardNumbered(DECLINED_LATER) };

describeOnEachDatabase('The daily run for legacy subscriptions', (site) => {
  it('expires, then charges, then reminds', async () => {
    const shop = await site.openShop();
    const notification_url = (await startReceiver()).url;
    await shop.subscribe({ notification_url, interval: 14, occurrences: 1 });
    await shop.subscribe({ notification_url, interval: 7 });
    await shop.subscribe({ notification_url, interval: 7, occurrences: 1 });

    await shop.advance({ days: 7 });

    expect((await noticesOf(shop)).filter((notice) => notice.startsWith('2030-01-22'))).to.deep.equal([
      '2030-01-22 recurring_expire',
      '2030-01-22 recurring_charge',
      '2030-01-22 recurring_expiring_in_week',
      '2030-01-22 recurring_autorecur_in_week',
    ]);
  });

  it('tries once a day up to failures_allowed, then ends the subscription with its dates unchanged', async () => {
    const shop = await site.openShop({ failures_allowed: 3 });
    const id = await shop.subscribe({ interval: 5, notification_url: (await startReceiver()).url }, failing);

    await shop.advance({ days: 12 });

    expect(await chargeDays(shop, id, 'failed')).to.deep.equal(['2030-01-20', '2030-01-21', '2030-01-22']);
    expect(await noticesOf(shop, /fail|cancel/)).to.deep.equal(['2030-01-22 recurring_fail']);
    expect(await shop.recurring(id)).to.include({
      status: 'inactive',
      next_charge_date: '2030-01-20',
      end_date: '2032-01-15',
    });
  });

  for (const [ending, failures_allowed, end] of [
    ['its decline', 1, () => undefined],
    ['a cancel between its tries', 3, (shop, recurring_id) => shop.call('CancelRecurring', { recurring_id })],
    ['the end between its tries', 99, (shop) => shop.advance({ days: 30 })],
  ]) {
    it(`keeps the last counted payment as the next one after ${ending}`, async () => {
      const shop = await site.openShop({ failures_allowed });
      const id = await shop.subscribe({ occurrences: 2 }, failing);

      await shop.advance({ days: 31 });
      await end(shop, id);

      expect(await shop.recurring(id)).to.include({
        status: 'inactive',
        next_charge_date: '2030-02-14',
        end_date: '2030-03-16',
      });
      const booked = await shop.call('RecordSubscriptionPayment', { recurring_id: id, amount: '10' });
      expect(booked.next_charge).to.equal('2030-03-16');
    });
  }

  it('keeps the rhythm after a late payment, and counts declines anew', async () => {
    const shop = await site.openShop({ failures_allowed: 2 });
    const id = await shop.subscribe({ interval: 5 });

    for (const to of ['2030-01-22', '2030-01-27']) {
      await shop.addFault({ kind: 'decline' });
      await shop.advance({ to });
    }

    expect(await chargeDays(shop, id)).to.deep.equal(['2030-01-15', '2030-01-21', '2030-01-26']);
    expect(await shop.recurring(id)).to.include({ status: 'active', next_charge_date: '2030-01-30' });
  });

  it('stops trying at the end', async () => {
    const shop = await site.openShop({ failures_allowed: 9 });
    const notification_url = (await startReceiver()).url;
    const id = await shop.subscribe({ interval: 5, end_date: '2030-01-22', notification_url }, failing);

    await shop.advance({ days: 12 });

    expect(await chargeDays(shop, id, 'failed')).to.deep.equal(['2030-01-20', '2030-01-21']);
    expect(await noticesOf(shop, /fail|expire$/)).to.deep.equal(['2030-01-22 recurring_expire']);
  });

  it('does not announce a payment that the cap rules out', async () => {
    const shop = await site.openShop();
    const recurring_id = await shop.subscribe({ occurrences: 2, notification_url: (await startReceiver()).url });
    await shop.call('UpdateRecurring', { recurring_id, recur: { interval: 10 } });

    await shop.advance({ days: 60 });

    expect(await noticesOf(shop, /autorecur/)).to.deep.equal(['2030-02-07 recurring_autorecur_in_week']);
  });
});
