import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ROOT } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { request } from '../support/shop.mjs';
import { describeInBrowser } from './browser.mjs';

const NUMBER = '4242424242424242';

const paymentPage = (emulatorUrl, publicKey) => `<!doctype html>
<script src="/jquery.js"></script>
<script src="${emulatorUrl}/assets/api/v1/chargeio.min.js"></script>
<script>
  ChargeIO.init({ public_key: '${publicKey}' });
  ChargeIO.ready(() => {
    $('form').on('submit', (event) => {
      event.preventDefault();
      ChargeIO.create_token(ChargeIO.payment_params($('form')), async (token) => {
        const text = token.messages ? token.messages[0].code : await $.post('/pay', { token_id: token.id });
        $('output').text(text);
      });
    });
    $('button').prop('disabled', false);
  });
</script>
<form>
  <label>Name <input name="name" value="Zoë Tester"></label>
  <label>Number <input name="number"></label>
  <label>Month <select name="exp_month"><option>11<option selected>12</select></label>
  <label>Year <input name="exp_year" value="2035"></label>
  <label>Code <input name="cvv" value="987"></label>
  <button disabled>Pay</button>
</form>
<output></output>`;

describeInBrowser('The payment script', (site) => {
  let shop;
  beforeEach(async () => {
    shop = await site.openShop();
  });

  /** Opens the page of a shop on an origin of its own, whose server charges the tokens that it is sent. */
  async function openCheckout(publicKey = shop.public_key) {
    const server = await startReceiver(async ({ path, fields }, response) => {
      if (path === '/jquery.js')
        return void response.end(readFileSync(`${ROOT}node_modules/jquery/dist/jquery.min.js`));
      response.setHeader('content-type', 'text/html; charset=utf-8');
      if (path !== '/pay') return void response.end(paymentPage(site.emulator.url, publicKey));
      const { body } = await shop.rest('POST', '/charges', { amount: 2500, method: fields.token_id });
      response.end(body.status ?? body.messages[0].message);
    });
    const page = await site.visit(server.url, { crossesOrigins: true });
    async function pay(number) {
      await page.getByLabel('Number').fill(number);
      await page.getByRole('button', { name: 'Pay' }).click();
      return page.locator('output:not(:empty)').innerText();
    }
    return { server, page, pay };
  }

  it("pays through a form on another origin, and the card never reaches the shop's server", async () => {
    const { server, pay } = await openCheckout();

    expect(await pay(NUMBER)).to.equal('AUTHORIZED');

    const [charge] = (await shop.v1('GET', '/transactions')).results;
    expect(charge).to.include({ amount: 2500, cvv_result: 'MATCHED' });
    expect(charge.method).to.include({ type: 'card', number: '************4242', exp_month: 12, name: 'Zoë Tester' });
    expect(server.posts.find(({ path }) => path === '/pay').fields).to.have.keys('token_id');
    expect(JSON.stringify(server.posts)).to.not.include(NUMBER);
  });

  it('makes a token of a bad number, which the charge refuses', async () => {
    expect(await (await openCheckout()).pay('4242424242424241')).to.equal('Card number is invalid');
  });

  it('gives the callback the messages of a wrong key, and of a failed connection', async () => {
    expect(await (await openCheckout('m_unknown')).pay(NUMBER)).to.equal('not_authorized');

    await shop.addFault({ kind: 'lost_reply', times: 10 });
    expect(await (await openCheckout()).pay(NUMBER)).to.equal('server_error');
  });

  it("reads a bare form too, and keeps the form's own type", async () => {
    const { page } = await openCheckout();
    const params = await page.evaluate(() => {
      document.forms[0].innerHTML = '<input name="type" value="bank"><input name="routing_number" value="000000013">';
      return window.ChargeIO.payment_params(document.forms[0]);
    });
    expect(params).to.deep.equal({ type: 'bank', routing_number: '000000013' });
  });

  it('is allowed whichever headers its preflight asks for', async () => {
    const asked = 'authorization,x-requested-with';
    const { headers } = await request(`${shop.urls.modern}/tokens`, {
      method: 'OPTIONS',
      headers: { 'access-control-request-headers': asked },
    });
    expect(Object.fromEntries(headers)).to.include({
      'access-control-allow-origin': '*',
      'access-control-allow-headers': asked,
    });
  });
});
