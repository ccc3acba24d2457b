import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeInBrowser, fillIn, follow, press, settled, textsOf } from './browser.mjs';

const rowsOf = (page) => textsOf(page.locator('main tbody tr'));
const clockNoteOf = (page) => page.locator('.clock-note').innerText();

describeInBrowser('Billing in the console', (site) => {
  it('makes a subscription, moves the clock, shows the charge and resends its notification', async () => {
    const receiver = await startReceiver();
    const page = await site.open(await site.openShop());

    await follow(page, 'New subscription');
    const body = page.getByLabel('Request body');
    await body.fill((await body.inputValue()).replace('<notification_url>', `$&${receiver.url}`));
    await press(page, 'Send');
    await follow(page, 'Open subscription 1000');
    await press(page, 'Next payment');

    expect(await clockNoteOf(page)).to.match(/^Moved to Feb 14, 2030, 00:00:00: 1 payment and \d notifications?\.$/);
    const day = page.locator('.timeline li', { hasText: 'Charge 1001' });
    expect(await textsOf(day)).to.deep.equal(['Feb 14, 2030 $9.99 Paid Charge 1001 Delivered recurring_charge']);

    await day.locator('summary').click();
    await press(page, 'Resend');

    expect(receiver.posts.filter(({ fields }) => fields.charge_id === '1001')).to.have.length(2);
    expect(await day.locator('.attempts li').count()).to.equal(2);
  });

  it('moves by a day, by a calendar month and to a date', async () => {
    const shop = await site.openShop({ now: '2030-01-30T09:00', time_zone: 'America/Chicago' });
    const page = await site.open(shop);

    await press(page, '+1 day');
    await press(page, '+1 month');
    expect(await clockNoteOf(page)).to.equal('Moved to Feb 28, 2030, 09:00:00: nothing fell due.');

    await press(page, 'To date…');
    await fillIn(page, { Date: '2030-07-04' });
    await press(page, 'Move');
    await press(page, 'Next payment');

    expect(await clockNoteOf(page)).to.match(/^No payment is scheduled/);
    expect((await shop.state()).now).to.equal('2030-07-04T05:00:00.000Z');
  });

  it('searches and pages subscriptions, and keeps the search for Back', async () => {
    const shop = await site.openShop();
    await shop.subscribe({}, { customer: { first_name: 'Bo', last_name: 'Sample' } });
    for (let count = 0; count < 25; count++) await shop.subscribe();
    const page = await site.open(shop, '/subscriptions');
    const found = ['Bo Sample 1000 None $10.00 every 30 days Feb 14, 2030 Active'];

    expect(await rowsOf(page)).to.have.length(25);
    await press(page, 'Next');
    expect(await rowsOf(page)).to.deep.equal(found);

    await page.getByRole('searchbox').fill('sample');
    await page.getByText('1–1 of 1').waitFor();
    await follow(page, 'Bo Sample');
    await page.goBack();
    await page.getByRole('searchbox').waitFor();
    await settled(page);

    expect(await rowsOf(page)).to.deep.equal(found);
  });

  it('sets the legacy fields beside the modern ones', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, `/subscriptions/${await shop.subscribe({ end_date: '2030-06-01' })}`);

    expect(await rowsOf(page)).to.include.members([
      'amount "10.00" amount 1000',
      'end_date "2030-06-01" schedule.end "2030-05-31"',
    ]);
  });

  it('adds a plan, after saying what was wrong with it', async () => {
    const page = await site.open(await site.openShop(), '/plans');

    await press(page, 'New plan');
    await fillIn(page, { Name: 'Pro', Amount: 'lots', 'Trial days': '14' });
    await press(page, 'Add plan');
    expect(await page.getByRole('alert').innerText()).to.match(/^amount: expected an amount/);

    await fillIn(page, { Amount: '19' });
    await press(page, 'Add plan');
    expect(await rowsOf(page)).to.deep.equal(['Pro 1000 $19.00 every 30 days 14 days No limit None']);
  });

  it('adds coupons of each sort, and deletes one', async () => {
    const page = await site.open(await site.openShop(), '/coupons');
    const coupons = [
      { Code: 'TEN/OFF', Discount: '10%' },
      { Code: 'FIVE', Discount: '$5', 'Uses in all': '3' },
      { Code: 'TRY', 'Applies to': 'free_trial', 'Trial days': '7', 'End date': '2030-03-01' },
    ];
    for (const coupon of coupons) {
      await press(page, 'New coupon');
      await fillIn(page, coupon);
      await press(page, 'Add coupon');
    }
    expect(await rowsOf(page)).to.deep.equal([
      'TRY 7 days Free trial Until Mar 1, 2030 Any 0 Delete',
      'FIVE $5.00 off All payments Always Any 0 of 3 Delete',
      'TEN/OFF 10% off All payments Always Any 0 Delete',
    ]);

    await press(page, 'Delete TEN/OFF');
    await press(page, 'Delete');
    expect(await rowsOf(page)).to.have.length(2);
  });

  it('adds and removes a fault', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, '/faults');

    await press(page, 'New fault');
    await fillIn(page, { Kind: 'delay', Milliseconds: '1500', Method: 'recur', Times: '2' });
    await press(page, 'Add fault');
    expect(await rowsOf(page)).to.deep.equal(['Delay The reply waits 1,500 ms. Recur Any 2 more times Remove']);

    await press(page, 'Remove the delay fault');
    expect((await shop.control('GET', '/faults')).body.total).to.equal(0);
  });

  it('offers the codes that a kind of fault takes', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, '/faults');

    for (const [Kind, Code] of [
      ['decline', 'card_declined_no_account'],
      ['failed_settlement', 'ach_payment_stopped'],
    ]) {
      await page.getByRole('button', { name: 'New fault' }).click();
      await fillIn(page, { Kind, Code });
      await press(page, 'Add fault');
    }

    expect(
      (await shop.control('GET', '/faults')).body.results.map(({ kind, code }) => `${kind} ${code}`),
    ).to.deep.equal(['decline card_declined_no_account', 'failed_settlement ach_payment_stopped']);
    expect(await rowsOf(page)).to.include('Failed settlement ach_payment_stopped Any Any 1 more time Remove');
  });

  it('gives the reason why a request failed', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    await shop.legacy('Recur', { amount: 'lots' });

    const page = await site.open(shop, '/requests');

    const [row] = await textsOf(page.locator('summary'));
    expect(row).to.match(/^Failed Recur .* code 5009 · amount must be an amount .*, not "lots"/);
  });
});
