import { expect } from 'chai';
import { allOf, describeOnEachDatabase } from '../support/shop.mjs';
import { billedBy, migrate } from './migrated.mjs';
import { activeIn, importBook, recordedBook } from './recorded-book.mjs';

const A_YEAR_ON = '2031-04-11T10:00:00Z';
const asText = ({ recurring_id, date, amount }) => `${recurring_id} ${date.slice(0, 10)} ${amount}`;

describeOnEachDatabase('The book recorded from the real server', (site) => {
  const book = recordedBook();
  let imported, migrated, snapshot;
  before(async () => {
    imported = await importBook(site.emulator, book);
    migrated = await migrate(imported.copy);
    snapshot = await imported.copy.snapshot();
  });

  it('imports whole, with nothing odd, and reports the shift', () => {
    expect(imported).to.deep.include({ subscriptions: 142, customers: 136, charges: 255, date_shift_hours: -5 });
    expect(imported).to.deep.include({ dialect: 'opengateway', oddities: [], doubts: [] });
    expect(migrated.html).to.include('showed its dates 5 hours early');
  });

  it('has every name right', async () => {
    const namesIn = (customers) => customers.map(({ id, first_name, last_name }) => `${id} ${first_name} ${last_name}`);
    const names = namesIn(await allOf(imported.copy, 'Customer'));

    expect(names).to.deep.equal(namesIn(book.lists['GetCustomers deleted=0'].records));
    expect(names.join()).to.include('Νίκος').and.include('Miloš');
  });

  it("keeps the gateways' currencies, and nothing else of their settings", () => {
    const settings = snapshot.tables.gateways.rows.map(({ currency, mode }) => `${currency} ${mode}`);

    expect(settings).to.deep.equal(['null null', 'null null', 'USD null', 'EUR null']);
    expect(JSON.stringify([snapshot, migrated])).not.to.include('made-up-password');
  });

  it('is proven, with each active subscription in one group', () => {
    const groups = {
      request: 95,
      nothing_left: 6,
      free: 14,
      self_billing: 10,
      currency: 0,
      overdue: 0,
      failed: 0,
      left_out: 0,
    };

    expect(migrated).to.deep.include({ proven: true, subscriptions: activeIn(book).length, groups });
    expect(migrated.requests).to.have.length(groups.request);
    expect(migrated.revenue_before).to.equal(migrated.revenue_after);
    expect(migrated.cards.map((row) => row.recurring_id)).to.deep.equal(
      migrated.requests.map((each) => each.reference),
    );
  });

  it('names the decisions', () => {
    const expected = {
      1757: 'early_end',
      1759: 'default_end',
      1762: 'self_billing default_end',
      1771: 'self_billing currency default_end',
      1795: 'default_end',
      1804: 'early_end gateway',
      1820: 'default_end count_mismatch',
      1853: '',
    };

    for (const [id, decisions] of Object.entries(expected))
      expect(migrated.rowOf(id).decisions, id).to.equal(decisions);
    expect(migrated.rowOf(1780)).to.include({ details: 'early_end: ends on 2030-04-19, with no payment left' });
    expect(migrated.html.match(/a decline ends a legacy subscription/g)).to.have.length(1);
  });

  it("has requests that, sent early, make the next year's charges that are above 0 and not PayPal's", async () => {
    const movable = book.next_365_days.filter((each) => each.amount > 0 && !book.hosted.includes(each.recurring_id));

    const billed = await billedBy(await site.openShop({ now: '2030-01-01' }), migrated.requests, A_YEAR_ON);

    expect(billed).to.deep.equal(movable.map(asText).sort());
  });

  it('goes on to make exactly the charges that the real server made', async () => {
    const twin = await site.openShop();
    await twin.restore(snapshot);

    await twin.advance({ to: A_YEAR_ON });

    const made = (await allOf(twin, 'Charge', { status: 'ok' })).slice(imported.charges);
    expect(made.map(asText).sort()).to.deep.equal(book.next_365_days.map(asText).sort());
  });
});
