import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeInBrowser, follow, press, settled, textsOf } from './browser.mjs';

const rowsOf = (page) => textsOf(page.locator('main tbody tr, main summary'));

describeInBrowser('Finding things in the console', (site) => {
  it('leads from a figure to its rows, and filters them', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    const { url } = await startReceiver(({ path }) => (path === '/bad' ? 500 : 200));
    await shop.subscribe({ notification_url: `${url}/good` });
    await shop.subscribe({ notification_url: `${url}/bad`, occurences: 3 });
    await shop.advance({ days: 5 });
    const page = await site.open(shop);

    await follow(page, 'Failed notifications 2');
    expect(await rowsOf(page)).to.have.length(2);
    await page.getByLabel('Action').selectOption('new_recurring');
    await settled(page);
    expect((await rowsOf(page)).join()).to.match(
      /^Failed new_recurring Subscription 1001 .* 6 attempts · HTTP 500 [^F]*$/,
    );

    await follow(page, 'Overview');
    await follow(page, 'With ignored fields 1');
    expect((await rowsOf(page)).join()).to.include('Ignored recur.occurences (did you mean recur.occurrences?)');
  });

  it('updates by itself, and keeps the focus, the typing and an open row that has left the page', async () => {
    const shop = await site.openShop();
    await shop.call('GetPlans');
    const page = await site.open(shop, '/requests');
    await page.locator('summary').click();
    const copy = await page.getByRole('button', { name: 'Copy Reply' }).elementHandle();
    await copy.focus();

    for (let count = 0; count < 25; count++) await shop.call('GetGateways');
    await page.getByText('1–25 of 26').waitFor();

    expect(await copy.evaluate((button) => button === document.activeElement)).to.equal(true);
    expect((await textsOf(page.locator('details[open].stale > summary'))).join()).to.include('GetPlans');

    await page.getByLabel('Subscription ID').fill('half-typed');
    await shop.call('GetGateways');
    await page.getByText('1–25 of 27').waitFor();

    expect(await page.locator('input:focus').inputValue()).to.equal('half-typed');
  });

  it('declines the next payment, marks it, cancels, and says why the subscription ended', async () => {
    const shop = await site.openShop({ failures_allowed: 2 });
    const page = await site.open(shop, `/subscriptions/${await shop.subscribe()}`);

    await press(page, 'Decline the next payment');
    await press(page, 'Let the next payment through');
    await press(page, 'Decline the next payment');
    expect((await shop.control('GET', '/faults')).body.results).to.deep.equal([
      { id: 2, kind: 'decline', times: 1, recurring_id: 1000 },
    ]);
    await press(page, 'Next payment');
    expect(await textsOf(page.locator('h1'))).to.deep.equal(['Ada Tester Active Last payment failed']);

    await press(page, 'Cancel…');
    await press(page, 'Cancel subscription');
    expect(await textsOf(page.locator('main .notice'))).to.deep.equal([
      'It ended on Feb 14, 2030, because it was cancelled.',
    ]);

    await follow(page, 'Its charges');
    expect(await rowsOf(page)).to.deep.equal([
      'Ada Tester ···· 4242 1001 $10.00 1000 Feb 14, 2030, 00:00:00 Declined Card declined',
      'Ada Tester ···· 4242 1000 $10.00 1000 Jan 15, 2030, 09:00:00 Approved',
    ]);
    await follow(page, 'Ada Tester');
    expect(await rowsOf(page)).to.deep.equal(['Ada Tester 1000 None Jan 15, 2030, 09:00:00 0 of 1 active Show']);
  });
});
