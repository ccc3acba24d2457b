import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { fillBook } from '../support/book.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { allOf, asShop, describeOnEachDatabase, openShop, request, visa } from '../support/shop.mjs';

const LISTS = [
  ['Recurring', { active: 1 }],
  ['Recurring', { active: 0 }],
  ['Customer', {}],
  ['Customer', { deleted: 1 }],
  ['Plan', {}],
  ['Plan', { deleted: 1 }],
  ['Gateway', {}],
];
const recordsOf = (shop) => Promise.all(LISTS.map(([kind, filters]) => allOf(shop, kind, filters)));

/** A day's charges may be numbered in another order. */
const chargesOf = async (shop) =>
  (await allOf(shop, 'Charge')).map(({ id, ...charge }) => JSON.stringify(charge)).sort();

describeOnEachDatabase('Importing', (site) => {
  let origin;
  before(async () => {
    origin = await startEmulator({ notifyAllow: ['nowhere.test'] });
  });
  after(() => origin.close());

  async function importFrom(source, options) {
    const { api_id, secret_key, urls } = source;
    const { now, time_zone } = await source.state();
    const result = await site.emulator.importAccount({
      from: urls.legacy,
      api_id,
      secret_key,
      now,
      time_zone,
      ...options,
    });
    const oddities = result.oddities.filter(({ problem }) => !problem.startsWith('It answers only in XML'));
    return { ...result, oddities, copy: asShop(site.emulator, result.account) };
  }

  /** A source with only XML that passes requests on, and lets the test change the reply or act in between. */
  const proxyOf = (source, change) =>
    startReceiver(async ({ body }, response) => {
      const { text } = await request(source.urls.legacy, { method: 'POST', body: body.replace('>json<', '>xml<') });
      const [, type, offset] = /<type>(\w+)<.*?(?:<offset>(\d+)|$)/.exec(body);
      const changed = await change({ type, offset: Number(offset), body, text, response });
      if (!response.destroyed && !response.headersSent) response.end(changed ?? text);
    });

  for (const dialect of ['receivepay', 'opengateway']) {
    it(`copies a ${dialect} account, which then bills the same for two years`, async () => {
      const source = await openShop(origin, { dialect, time_zone: 'America/Chicago' });
      await fillBook(source);

      const { copy, ...result } = await importFrom(source);

      expect(result).to.include({ dialect, plans: 3, gateways: 2, customers: 20, subscriptions: 20 });
      expect(await recordsOf(copy)).to.deep.equal(await recordsOf(source));
      expect(await allOf(copy, 'Charge')).to.deep.equal(await allOf(source, 'Charge'));

      const [moved] = await Promise.all([source.advance({ days: 731 }), copy.advance({ days: 731 })]);

      expect(moved.payments).to.be.above(200);
      expect(await chargesOf(copy)).to.deep.equal(await chargesOf(source));
      expect(await recordsOf(copy)).to.deep.equal(await recordsOf(source));
    });
  }

  it('makes an account that a snapshot can carry, and that numbers new records after the old', async () => {
    const source = await openShop(origin);
    await fillBook(source);
    const { copy } = await importFrom(source);
    const other = await site.openShop();

    await other.restore(await copy.snapshot());

    expect(await other.subscribe()).to.equal(await source.subscribe());
  });

  it('asks the source nothing but Get methods', async () => {
    const source = await openShop(origin);
    await source.subscribe();

    await importFrom(source);

    const [, ...calls] = await source.requests();
    expect(calls).to.have.length.above(5);
    expect(calls.filter(({ method }) => !method.startsWith('Get'))).to.deep.equal([]);
  });

  it('holds every notification and email', async () => {
    const receiver = await startReceiver();
    const source = await openShop(origin);
    await source.subscribe({ notification_url: receiver.url });
    const { copy } = await importFrom(source);
    const template = { email_subject: 'Paid', email_body: 'Thanks', from_name: 'Shop', from_email: 'shop@example.com' };
    await copy.call('NewEmail', { trigger: 'recurring_charge', to_address: 'client', ...template });

    await copy.advance({ days: 30 });

    const held = [...(await copy.notifications()), ...(await copy.emails())];
    expect(held.map(({ status }) => status)).to.deep.equal(['held', 'held', 'held']);
    expect((await copy.control('POST', `/notifications/${held[0].id}/resend`)).status).to.equal(409);
    expect(receiver.posts).to.deep.equal([]);
  });

  itAtLength('misses nothing when records are added and cancelled while it pages', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    for (let count = 0; count < 230; count++) await source.subscribe();
    const proxy = await proxyOf(source, async ({ type, offset, body }) => {
      const isActiveList = type === 'GetRecurrings' && body.includes('<active>1');
      if (isActiveList && offset === 0)
        for (const id of [1003, 1004, 1005]) await source.call('CancelRecurring', { recurring_id: id });
      if ((isActiveList || type === 'GetCharges') && offset === 99) await source.subscribe();
    });

    const { copy, oddities } = await importFrom(source, { from: proxy.url });

    expect(oddities).to.deep.equal([]);
    expect(await recordsOf(copy)).to.deep.equal(await recordsOf(source));
    expect(await allOf(copy, 'Charge')).to.deep.equal(await allOf(source, 'Charge'));
  });

  it('sees both halves of a card change that comes while it reads the charges', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    const changes = [await source.subscribe()];
    const proxy = await proxyOf(source, async ({ type }) => {
      if (type === 'GetCharges' && changes.length > 0)
        await source.call('UpdateCreditCard', { recurring_id: changes.pop(), credit_card: visa });
    });

    const { copy } = await importFrom(source, { from: proxy.url });

    expect(await recordsOf(copy)).to.deep.equal(await recordsOf(source));
    expect((await copy.v1('GET', '/recurring/charges?status=COMPLETED')).results[0]).to.include({
      reference: '1000',
      total_amount: 1000,
    });
  });

  for (const pageSize of [1, 2, 7]) {
    it(`reads a source whose pages hold ${pageSize}`, async () => {
      const source = await openShop(origin, { dialect: 'opengateway' });
      for (let count = 0; count < 60; count++) await source.call('NewCustomer', { first_name: 'A', last_name: 'B' });
      const proxy = await proxyOf(
        source,
        async ({ body }) =>
          (
            await request(source.urls.legacy, {
              method: 'POST',
              body: body.replace('>100</limit', `>${pageSize}</limit`),
            })
          ).text,
      );

      expect(await importFrom(source, { from: proxy.url })).to.deep.include({ customers: 60, oddities: [] });
    });
  }

  it('keeps a subscription whose plan, gateway or customer it cannot get, and says so', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    const { plan_id } = await source.call('NewPlan', { name: 'Gold', amount: '5', interval: 17 });
    await source.subscribe({ plan_id, interval: 30, free_trial: 3 });
    const proxy = await proxyOf(source, ({ type, text }) =>
      type === 'GetGateways'
        ? '<response><error>1002</error></response>'
        : text
            .replace('<interval>17<', '<interval>0<')
            .replace(/<customer>\s*<customer_id>.*<\/customer>/s, '')
            .replace('<total_results>1<', type === 'GetCustomers' ? '<total_results>9<' : '$&'),
    );

    const { subscriptions, oddities } = await importFrom(source, { from: proxy.url });

    expect(subscriptions).to.equal(1);
    expect(oddities.map((oddity) => Object.values(oddity).join(' '))).to.deep.equal([
      'plan 1000 Left out, because its interval is "0".',
      'gateway (list) The source has no such list. Only those that other records name were copied.',
      'subscription 1000 Its plan 1000 cannot be read, so it was stored without it.',
      'subscription 1000 It has no customer, so customer 2000000001 stands in.',
      "subscription 1000 Its gateway is not among the source's, so gateway 1000 stands in.",
      'customer (list) The source counts 9, and its pages held only 1.',
    ]);
  });

  it('hands what it left out or guessed on to the migration report', async () => {
    const source = await openShop(origin);
    await source.subscribe({ interval: 17 });
    await source.subscribe({ free_trial: 14, occurrences: 3 });
    await source.subscribe({ interval: 19 });
    const proxy = await proxyOf(source, ({ text }) =>
      text.replace('<interval>17<', '<interval>0<').replace(/(<interval>19<.*?<status>)active/s, '$1paused'),
    );
    const { copy } = await importFrom(source, { from: proxy.url });

    const { decisions, files } = (await copy.control('POST', '/migration')).body;

    expect(decisions.odd_import).to.equal(1);
    expect(files['report.csv']).to.include('odd_import: Its first payment is still to come.');
    expect(files['report.html'])
      .to.include('<td>subscription 1000</td><td>Left out')
      .and.include('status &quot;paused&quot; is unknown, and counts as inactive');
  });

  it('reports odd records by ID, and keeps what can be kept', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    await source.subscribe({ interval: 17 });
    await source.subscribe();
    await source.call('Charge', { amount: '1', credit_card: { ...visa, card_num: '4000000000000002' } });
    const proxy = await proxyOf(source, ({ text }) =>
      `<b>Notice</b>: Undefined index\n${text}`
        .replace('<interval>17<', '<interval>0<')
        .replace('<type>single_charge', '<recurring_id>1777</recurring_id>$&'),
    );

    const { copy, oddities, subscriptions, charges } = await importFrom(source, { from: proxy.url });

    expect(oddities).to.deep.equal([
      { record: 'subscription', id: '1000', problem: 'Left out, because its interval is "0".' },
      { record: 'charge', id: '1000', problem: 'It names subscription 1000, which does not exist. It was kept.' },
      { record: 'charge', id: '1002', problem: 'It names subscription 1777, which does not exist. It was kept.' },
    ]);
    expect([subscriptions, charges]).to.deep.equal([1, 3]);
    expect(await copy.subscribe()).to.equal(1778);
  });

  it('keeps a record whose text XML forbids, and says so', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    for (const city of ['Reference', 'Raw', 'Entity', 'Literal']) await source.subscribe({}, { customer: { city } });
    const proxy = await proxyOf(source, ({ text }) =>
      text
        .replaceAll('>Reference<', '>A&#11;B&#x0;&#233;<')
        .replaceAll('>Raw<', '>A\vB<')
        .replaceAll('>Entity<', '>M&uuml;nster & Co &amp; Son<')
        .replaceAll('>Literal<', '><![CDATA[A & B&#11;]]><'),
    );

    const { copy, oddities } = await importFrom(source, { from: proxy.url });

    expect((await allOf(copy, 'Customer')).map(({ city }) => city)).to.deep.equal([
      'A\uFFFDB\uFFFDé',
      'A\uFFFDB',
      'M&uuml;nster & Co & Son',
      'A & B&#11;',
    ]);
    const problem = 'city has a character that cannot be read, shown as \uFFFD.';
    expect(oddities).to.have.deep.members(['1000', '1001'].map((id) => ({ record: 'customer', id, problem })));
  });

  it('reports every active subscription on a gateway that the source does not list', async () => {
    const source = await openShop(origin, { dialect: 'opengateway' });
    for (let count = 0; count < 3; count++) await source.subscribe();
    const proxy = await proxyOf(source, ({ text }) => text.replaceAll('<gateway_id>1000<', '<gateway_id>3<'));

    const { oddities } = await importFrom(source, { from: proxy.url });

    const problem = "Its gateway is not among the source's, so gateway 3 stands in.";
    expect(oddities).to.have.deep.members(
      ['1000', '1001', '1002'].map((id) => ({ record: 'subscription', id, problem })),
    );
  });

  it("says so when the source's dates are in another zone", async () => {
    const source = await openShop(origin, { dialect: 'opengateway', time_zone: 'America/Chicago' });
    await source.subscribe();

    const { oddities } = await importFrom(source, { time_zone: undefined });

    expect(oddities.map(({ problem }) => problem).join()).to.include('the offset -06:00, unlike the time zone UTC');
  });

  it('tries again after a dropped connection, a 503, an error page and a reply that is cut short', async () => {
    const source = await openShop(origin);
    await source.subscribe();
    const faults = [
      ({ response }) => void response.destroy(),
      ({ response }) => void response.writeHead(503).end(),
      () => '<html><h1>A Database Error Occurred</h1></html>',
      ({ text }) => text.slice(0, 300),
    ];
    const proxy = await proxyOf(source, (call) => (call.type === 'GetCharges' ? faults.shift()?.(call) : undefined));

    const { charges } = await importFrom(source, { from: proxy.url });

    expect([charges, faults.length]).to.deep.equal([1, 0]);
  });

  describe('leaves no account, and says why,', () => {
    async function refusal(source, options) {
      const before = (await site.emulator.accounts()).length;
      const error = await importFrom(source, options).catch((thrown) => thrown);
      expect(await site.emulator.accounts()).to.have.length(before);
      return error.message;
    }

    it('when the key is wrong', async () => {
      const message = await refusal(await openShop(origin), { secret_key: 'wrong' });
      expect(message).to.match(/refused the api_id and secret_key with error 1001.* Nothing was imported\.$/);
    });

    it('when the URL gives HTML', async () => {
      const page = await startReceiver(
        (_, response) => void response.end('<!DOCTYPE html><html><body>Log in</body></html>'),
      );
      expect(await refusal(await openShop(origin), { from: page.url })).to.include(
        'answered HTTP 200 with an HTML page',
      );
    });

    it('when the source dies halfway', async () => {
      const source = await openShop(origin);
      await source.subscribe();
      const proxy = await proxyOf(source, ({ type, response }) => void (type === 'GetCharges' && response.destroy()));
      expect(await refusal(source, { from: proxy.url })).to.include(
        'failed 5 times in a row on GetCharges at offset 0: socket hang up',
      );
    });

    it('when the source ignores the offset', async () => {
      const source = await openShop(origin);
      for (let count = 0; count < 100; count++) await source.call('NewCustomer', { first_name: 'A', last_name: 'B' });
      let firstPage;
      const proxy = await proxyOf(source, ({ type, offset, text }) =>
        type === 'GetCustomers' && offset >= 0 ? (firstPage ??= text) : text,
      );
      expect(await refusal(source, { from: proxy.url })).to.include('does not page GetCustomers in a steady order');
    });
  });
});
