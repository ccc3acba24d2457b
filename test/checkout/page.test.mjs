import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { newPlan } from '../legacy/helpers.mjs';
import { allOf, describeOnEachDatabase, openShop, paymentsOf } from '../support/shop.mjs';
import { CANCEL_URL, RETURN_URL, openPayPalShop, visit } from './support.mjs';

const tokenIn = ({ redirect }) => new URL(redirect).searchParams.get('token');

describe('The checkout page of an account with a ten-digit client_id', () => {
  it('opens', async () => {
    const emulator = await startEmulator();
    try {
      await emulator.createAccount({ client_id: 999_999_999 });
      const shop = await openPayPalShop({ emulator, openShop: (options) => openShop(emulator, options) });

      expect([shop.client_id, (await visit(await shop.charge())).status]).to.deep.equal([1_000_000_000, 200]);
    } finally {
      await emulator.close();
    }
  });
});

describeOnEachDatabase('The checkout page', (site) => {
  it("says what is being bought, and keeps users' text as text", async () => {
    const shop = await openPayPalShop(site, { name: '<b>Shop</b>' });
    const plan_id = await newPlan(shop, { name: '<script>Gold', interval: 10, occurrences: 3 });

    const { text } = await visit(await shop.recur({ plan_id }, { customer: { first_name: '"><i>', last_name: '&' } }));

    for (const shown of ['&lt;b&gt;Shop', '&lt;script&gt;Gold', '&quot;&gt;&lt;i&gt; &amp;', '10.00 EUR', '2030-02-13'])
      expect(text).to.include(shown);
    expect(text)
      .to.include('20.00 EUR every 10 days from 2030-01-25')
      .and.not.match(/<(b|i|script)>|paypal/i);
  });

  it('changes nothing when it is looked at, asked for its headers or given an unknown answer', async () => {
    const shop = await openPayPalShop(site);
    const sale = await shop.charge();
    const before = await shop.snapshot();

    const replies = [await visit(sale), await visit(sale, 'approve', { method: 'HEAD' }), await visit(sale, 'yes')];

    expect(replies.map(({ status }) => status)).to.deep.equal([200, 200, 400]);
    expect(await shop.snapshot()).to.deep.equal(before);
  });

  it('takes one answer, however many arrive at once', async () => {
    const shop = await openPayPalShop(site);
    const sale = await shop.recur();

    const replies = await Promise.all([1, 2, 3, 4].map(() => visit(sale, 'approve', { method: 'POST' })));
    await visit(sale, 'abandon');

    expect(replies.map(({ location }) => location).filter(Boolean)).to.deep.equal([RETURN_URL]);
    expect(await paymentsOf(shop, sale.recurring_id)).to.deep.equal(['2030-01-15 10.00']);
  });

  it('records a refused first payment, links to cancel_url, and cannot be approved afterwards', async () => {
    const shop = await openPayPalShop(site);
    const sale = await shop.recur(
      { notification_url: 'http://127.0.0.1:9/' },
      { customer_id: (await shop.charge()).customer_id },
    );

    const { location, text } = await visit(sale, 'fail');
    await visit(sale, 'approve');

    expect(location).to.equal(null);
    expect(text).to.include(`href="${CANCEL_URL}?token=`);
    expect(
      (await allOf(shop, 'Charge', { recurring_id: sale.recurring_id })).map(({ status }) => status),
    ).to.deep.equal(['failed']);
    expect((await shop.recurring(sale.recurring_id)).status).to.equal('inactive');
    expect(await shop.notifications()).to.deep.equal([]);
  });

  it('returns to an http URL as it was given, and to no other kind', async () => {
    const shop = await openPayPalShop(site);
    const long = `http://shop.example/?state=${'x'.repeat(1900)}`;
    const destinations = {
      'HTTP://Shop.Example:80/a/../{b}?c=%zz|#d': 'HTTP://Shop.Example:80/a/../{b}?c=%zz|#d',
      'https://shop.example/zoë?a=1\r\nSet-Cookie: b': 'https://shop.example/zo%C3%AB?a=1%0D%0ASet-Cookie:%20b',
      [long]: long,
      'javascript:alert(1)': null,
      '//shop.example/': null,
    };

    for (const [return_url, expected] of Object.entries(destinations)) {
      const { location, text } = await visit(await shop.charge({ return_url }), 'approve');
      expect(location, return_url).to.equal(expected);
      expect(text).not.to.include('<a ');
    }
    expect((await shop.charge({ return_url: long + long })).error).to.equal(1000);
    expect(await allOf(shop, 'Charge')).to.have.length(5);
  });

  it('adds the token to the query of cancel_url', async () => {
    const sale = await (await openPayPalShop(site)).charge({ cancel_url: 'http://shop.example/?page=cart#top' });

    const { location } = await visit(sale, 'abandon');

    expect(location).to.equal(`http://shop.example/?page=cart&token=${tokenIn(sale)}#top`);
  });

  it("is not found with a changed token, nor with another checkout's signature", async () => {
    const shop = await openPayPalShop(site);
    const [{ redirect }] = [await shop.charge(), await shop.charge()];
    const wrong = [
      redirect.slice(0, -1),
      redirect.replace(/(EC-\d+)-1-/, '$1-2-'),
      redirect.replace(/EC-\d+/, 'EC-999999999'),
      redirect.split('?')[0] + '?',
    ];

    for (const url of wrong) expect((await visit({ redirect: url }, 'approve')).status, url).to.equal(404);
    expect(await paymentsOf(shop)).to.deep.equal([]);
  });
});

describe("A checkout's redirect", () => {
  let emulator;
  afterEach(() => emulator.close());

  async function open(options) {
    emulator = await startEmulator(options);
    return openPayPalShop({ openShop: () => openShop(emulator) });
  }

  /** `fetch` will not set `Host`. */
  async function baseOfRedirect({ urls, authentication }, headers) {
    const body = JSON.stringify({ authentication, type: 'Charge', amount: '1', format: 'json' });
    const [response] = await once(request(urls.legacy, { method: 'POST', headers }).end(body), 'response');
    return (await json(response)).redirect.split('/checkout?')[0];
  }

  it('names the server as its caller did, also through a proxy', async () => {
    const shop = await open();
    const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'pay.example, inner.example' };

    expect(await baseOfRedirect(shop, { host: 'emulator.test:8080' })).to.equal('http://emulator.test:8080');
    expect(await baseOfRedirect(shop, forwarded)).to.equal('https://pay.example');
    expect(await baseOfRedirect(shop, { host: '<>', 'x-forwarded-proto': 'javascript' })).to.equal(emulator.url);
  });

  it('begins with the public URL, if the server has one', async () => {
    const shop = await open({ publicUrl: 'https://pay.example/emulator/' });

    expect(await baseOfRedirect(shop, { 'x-forwarded-host': 'other.example' })).to.equal(
      'https://pay.example/emulator',
    );
    expect((await shop.checkouts())[0].redirect).to.match(/^https:\/\/pay.example\/emulator\/checkout\?token=/);
    for (const publicUrl of ['pay.example', 'https://pay.example/?a=b']) {
      expect((await startEmulator({ publicUrl }).catch((error) => error)).message).to.include('public URL');
    }
  });

  it('needs no admin token', async () => {
    const shop = await open({ adminToken: 'only-for-admins' });

    expect((await visit(await shop.charge(), 'approve')).location).to.equal(RETURN_URL);
  });
});
