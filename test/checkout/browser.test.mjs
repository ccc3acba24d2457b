import { expect } from 'chai';
import { describeInBrowser, follow, press } from '../console/browser.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { openPayPalShop } from './support.mjs';

/** Does what the plugins do: it stores nothing, sends the browser off, and asks the server when the buyer is back. */
async function startSmallShop(shop) {
  const pages = {
    '/': () => '<form method="post" action="/join"><button>Join the club</button></form>',
    '/cart': () => '<h1>Your cart is still here</h1>',
    async '/thanks'() {
      const { customers } = await shop.call('GetCustomers', { internal_id: 'member-7' });
      const customer_id = customers.customer[0].id;
      const [recurring] = (await shop.call('GetRecurrings', { customer_id })).recurrings.recurring;
      const [charge] = (await shop.call('GetCharges', { recurring_id: recurring.id })).charges.charge;
      return `<h1>Membership ${recurring.status}, payment of ${charge.amount} ${charge.status}</h1>`;
    },
  };
  const { url } = await startReceiver(async ({ path }, response) => {
    if (path === '/join') {
      const customer = { internal_id: 'member-7', first_name: 'Zoë', last_name: '<b>Sample</b>' };
      const { redirect } = await shop.recur({}, { customer, return_url: `${url}/thanks`, cancel_url: `${url}/cart` });
      response.writeHead(303, { location: redirect }).end();
    } else response.writeHead(200, { 'content-type': 'text/html' }).end(await pages[path.split('?')[0]]?.());
  });
  return url;
}

describeInBrowser('A buyer at the checkout', (site) => {
  async function reachCheckout() {
    const url = await startSmallShop(await openPayPalShop(site));
    const page = await site.visit(url, { crossesOrigins: true });
    await page.getByRole('button', { name: 'Join the club' }).click();
    await page.getByRole('heading', { name: 'Test checkout' }).waitFor();
    return { page, url };
  }

  it('approves, and finds the subscription active on arrival', async () => {
    const { page, url } = await reachCheckout();
    expect(await page.locator('main').innerText())
      .to.include('Zoë <b>Sample</b>')
      .and.include('No money moves');

    await page.getByRole('button', { name: 'Approve' }).click();
    await page.waitForURL(`${url}/thanks`);

    expect(await page.locator('h1').innerText()).to.equal('Membership active, payment of 10.00 ok');
  });

  it('is reached from the request builder, and waited for in the console', async () => {
    const shop = await openPayPalShop(site);
    const page = await site.open(shop, '/builder/Recur');
    const request = { authentication: shop.authentication, type: 'Recur', amount: '5', recur: { interval: 7 } };
    await page
      .getByLabel('Request body')
      .fill(JSON.stringify({ ...request, customer: { first_name: 'Bo' }, format: 'json' }));

    await press(page, 'Send');
    const href = await page.getByRole('link', { name: 'Open the checkout' }).getAttribute('href');
    await follow(page, 'Open subscription');

    expect(href).to.equal((await shop.checkouts())[0].redirect);
    expect(await page.locator('main').innerText())
      .to.include('Waiting for buyer')
      .and.not.include('It ended');
  });

  it('is refused, and follows the link back to the cart', async () => {
    const { page, url } = await reachCheckout();

    await page.getByRole('button', { name: 'Make the payment fail' }).click();
    await page.getByRole('link', { name: 'Back to the shop' }).click();
    await page.waitForURL(`${url}/cart?token=*`);

    expect(await page.locator('h1').innerText()).to.equal('Your cart is still here');
  });
});
