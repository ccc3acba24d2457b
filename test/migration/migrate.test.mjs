import { expect } from 'chai';
import { fillBook } from '../support/book.mjs';
import { describeOnEachDatabase, modernVisa, paymentsOf } from '../support/shop.mjs';
import { migrate } from './migrated.mjs';

describeOnEachDatabase('Migrating', (site) => {
  it('writes a request with the dates, the amount and the reference, and no method', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ occurrences: 3 }, { amount: '9.99' });

    const { requests, proven, payments_compared, revenue_after } = await migrate(shop);

    expect(requests).to.deep.equal([
      {
        reference: '1000',
        data: { recurring_id: 1000, customer_id: 1000 },
        amount: 999,
        currency: 'USD',
        schedule: { interval_unit: 'DAY', interval_delay: 30, start: '2030-02-14', end: '2030-04-14' },
        max_occurrences: 2,
      },
    ]);
    expect({ proven, payments_compared, revenue_after }).to.deep.equal({
      proven: true,
      payments_compared: 2,
      revenue_after: '19.98',
    });
  });

  for (const dialect of ['receivepay', 'opengateway']) {
    it(`writes requests that, sent over HTTP, bill as the ${dialect} account goes on to`, async () => {
      const shop = await site.openShop({ dialect });
      await fillBook(shop, { hook: '' });
      const before = await shop.snapshot();

      const { requests, proven } = await migrate(shop, { cutover: '2030-04-02' });

      expect(proven).to.equal(true);
      expect(await shop.snapshot()).to.deep.equal(before);
      const modern = await site.openShop({ now: '2030-04-02' });
      for (const body of requests) await modern.v1('POST', '/recurring/charges', { ...body, method: modernVisa });
      await Promise.all([shop, modern].map((each) => each.advance({ to: '2033-01-01' })));
      const { results } = await modern.v1('GET', '/transactions?page_size=1000&order_by=created');
      for (let id = 1000; id < 1020; id++) {
        const legacy = (await paymentsOf(shop, id)).filter(
          (payment) => payment > '2030-04-03' && !payment.endsWith(' 0.00'),
        );
        const billed = results.filter(({ reference }) => reference === `${id}`);
        expect(
          billed.map(({ created, amount }) => `${created.slice(0, 10)} ${(amount / 100).toFixed(2)}`),
          `subscription ${id}`,
        ).to.deep.equal(legacy);
      }
      expect(results).to.have.length.above(200);
    });
  }

  it('lists each kind of decision against its subscription', async () => {
    const shop = await site.openShop();
    const term = {
      plan_id: (await shop.call('NewPlan', { name: 'Six', amount: '10', interval: 30, occurrences: 6 })).plan_id,
    };
    const { plan_id } = await shop.call('NewPlan', { name: 'Weekly', amount: '3', interval: 7 });
    const { gateway_id } = await shop.call('NewGateway', { gateway_type: 'offline' });
    const expected = {
      '': await shop.subscribe(term),
      free: await shop.subscribe({ ...term, amount: '0' }, { amount: '0' }),
      overdue: await shop.subscribe({ ...term, interval: 100 }),
      due_on_cutover: await shop.subscribe({ ...term, interval: 5 }),
      first_price: await shop.subscribe({ ...term, amount: '20', free_trial: 14 }),
      default_end: await shop.subscribe(),
      early_end: await shop.subscribe({ occurrences: 6 }),
      'early_end count_mismatch': await shop.subscribe({ end_date: '2030-12-01' }),
      webhook: await shop.subscribe({ ...term, notification_url: 'http://127.0.0.1:9/hook' }),
      gateway: await shop.subscribe(term, { gateway_id }),
    };
    await shop.call('UpdateRecurring', { recurring_id: expected.overdue, next_charge_date: '2030-01-10' });
    await shop.call('ChangeRecurringPlan', { recurring_id: expected['early_end count_mismatch'], plan_id });

    const { rowOf, requests, proven, html } = await migrate(shop, { cutover: '2030-01-20' });

    for (const [kind, id] of Object.entries(expected)) expect(rowOf(id).decisions, `subscription ${id}`).to.equal(kind);
    expect(proven).to.equal(true);
    expect(requests.map(({ reference }) => reference)).not.to.include(`${expected.free}`);
    expect(rowOf(expected.first_price)).to.include({
      details: 'first_price: 10.00 due on 2030-01-29, not 20.00',
      revenue_change: '10.00',
    });
    expect(html).to.include('Payments due on the cutover day (1)').and.include('<svg');
  });

  it('reports how calendar months move the dates and the revenue', async () => {
    const shop = await site.openShop();
    const ids = [];
    for (const interval of [30, 90, 365, 31]) ids.push(await shop.subscribe({ interval }));

    const { requests, rowOf, proven, html, ...totals } = await migrate(shop, { calendar_months: true });

    const intervals = requests.map(({ schedule }) => `${schedule.interval_delay} ${schedule.interval_unit}`);
    expect(intervals).to.deep.equal(['1 MONTH', '3 MONTH', '12 MONTH', '31 DAY']);
    // The 24th payment moves from 5 to 14 January 2032, and the 8th quarterly one to the end date itself.
    expect(rowOf(ids[0])).to.include({ payments_before: '24', payments_after: '24', largest_shift_days: '9' });
    expect(rowOf(ids[1])).to.include({ payments_before: '8', payments_after: '7', revenue_change: '-10.00' });
    expect(totals).to.include({ revenue_before: '560.00', revenue_after: '550.00' });
    expect(proven).to.equal(true);
    expect(html).to.include('<h2>Calendar months</h2>');
  });

  it('never adds a payment by turning days into months', async () => {
    const shop = await site.openShop({ dialect: 'opengateway' });
    await shop.subscribe({ start_date: '2030-02-01', occurrences: 1 });

    const { requests, revenue_after, proven } = await migrate(shop, { calendar_months: true });

    expect([requests[0].max_occurrences, revenue_after, proven]).to.deep.equal([1, '10.00', true]);
  });

  it('counts the payments that wait on a disabled gateway as overdue', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ occurrences: 4 });
    await shop.call('UpdateGateway', { gateway_id: 1000, enabled: 0 });

    const { rowOf } = await migrate(shop, { cutover: '2030-04-01' });

    expect(rowOf(1000).details).to.include('overdue: 20.00 due in 2 payments from 2030-02-14');
  });

  it('carries over a monthly schedule that was set through the modern API', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    const [{ id }] = (await shop.v1('GET', '/recurring/charges')).results;
    const schedule = { interval_unit: 'MONTH', interval_delay: 1, start: '2030-01-31', end: '2030-06-30' };
    await shop.v1('PATCH', `/recurring/charges/${id}`, { schedule, max_amount: 5500 });

    const { requests, proven, revenue_after } = await migrate(shop, { cutover: '2030-02-10' });

    expect(requests[0]).to.deep.include({
      schedule: { ...schedule, start: '2030-02-28', days: ['31'] },
      max_amount: 3500,
    });
    expect({ proven, revenue_after }).to.deep.equal({ proven: true, revenue_after: '35.00' });
  });

  it("keeps customers' text inert in the report and the spreadsheet", async () => {
    const shop = await site.openShop();
    await shop.subscribe({}, { customer: { first_name: '=HYPERLINK("x")', last_name: '<script>\n,"' } });

    const { rows, html } = await migrate(shop);

    expect(rows.map(({ customer }) => customer)).to.deep.equal([`'=HYPERLINK("x") <script>\n,"`]);
    expect(html).to.include('&lt;script&gt;').and.not.include('<script');
  });

  it('has nothing to say of an empty account, and refuses a cutover in the past', async () => {
    const shop = await site.openShop();

    expect(await migrate(shop)).to.deep.include({ proven: true, requests: [], rows: [] });
    expect((await shop.control('POST', '/migration', { cutover: '2030-01-14' })).body.error).to.include(
      "before the account's today",
    );
  });
});
