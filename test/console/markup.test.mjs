import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { describeInBrowser, follow } from './browser.mjs';

const MARKUP = '<img id="planted" src="x" onerror="document.title=1">';

async function expectOnlyText(page) {
  expect(await page.locator('main').innerText()).to.contain(MARKUP);
  expect(await page.locator('#planted').count()).to.equal(0);
}

describeInBrowser("Users' markup in the console", (site) => {
  it("is text in an account's, a customer's and a plan's name", async () => {
    const shop = await site.openShop({ name: MARKUP });
    const { plan_id } = await shop.call('NewPlan', { name: MARKUP, amount: '1.00', interval: 30 });
    const id = await shop.subscribe({ plan_id }, { customer: { first_name: MARKUP, last_name: 'Tester' } });

    for (const path of ['', '/plans', '/subscriptions', `/subscriptions/${id}`]) {
      await expectOnlyText(await site.open(shop, path));
    }
  });

  it("is text in a receiver's reply", async () => {
    const shop = await site.openShop();
    const receiver = await startReceiver((_, response) => response.writeHead(500).end(MARKUP));
    await shop.subscribe({ notification_url: receiver.url });
    await shop.advance({ days: 0 });
    const page = await site.open(shop, '/notifications');

    await page.locator('summary').last().click();
    await page.getByRole('list', { name: 'Attempts' }).getByText('HTTP 500').waitFor();

    await expectOnlyText(page);
  });

  it('is text in the request journal', async () => {
    const shop = await site.openShop();
    await shop.legacy(MARKUP);
    const page = await site.open(shop);

    await follow(page, 'Requests');

    await expectOnlyText(page);
  });

  it('is drawn in an HTML email, but runs nothing, loads nothing and leads nowhere', async () => {
    const shop = await site.openShop();
    const outside = await startReceiver();
    const email_body = `
      <meta http-equiv="refresh" content="0; url=${outside.url}/refresh">
      <link rel="stylesheet" href="${outside.url}/style"><link rel="prefetch" href="${outside.url}/prefetch">
      <h1 style="background: url(${outside.url}/background)">Welcome</h1>
      <script>document.querySelector('h1').textContent = 'A script ran'</script>
      <img src="${outside.url}/pixel" onerror="document.querySelector('h1').textContent = 'A handler ran'">
      <img id="own" src="/logo.svg"><iframe src="${outside.url}/frame"></iframe>
      <a href="${outside.url}/link" target="_top">Pay now</a>`;
    const sender = { from_name: 'Shop', from_email: 'shop@example.com' };
    await shop.call('NewEmail', { trigger: 'new_customer', email_subject: MARKUP, email_body, is_html: 1, ...sender });
    await shop.call('NewCustomer', { first_name: 'Ada', last_name: 'Tester', email: 'ada@example.com' });
    const page = await site.open(shop, '/emails');

    await page.locator('summary').click();
    const email = page.frameLocator('iframe');
    await email.getByRole('link', { name: 'Pay now' }).click();
    await page.frames()[1].waitForLoadState();

    expect(await email.getByRole('heading').innerText()).to.equal('Welcome');
    expect(await email.locator('#own').evaluate((image) => image.naturalWidth)).to.equal(0);
    expect(await page.locator('iframe').getAttribute('sandbox')).to.equal('');
    expect(outside.posts).to.deep.equal([]);
    await expectOnlyText(page);
  });
});
