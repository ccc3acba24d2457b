// How a project tests its own billing code against the emulator. Run it with `npx mocha examples/billing.test.mjs`.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { startEmulator } from 'receivepay-emulator';

const visa = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2035 };

/** The code under test: a membership site that counts each member's paid months. */
async function startSite() {
  const members = new Map();
  const seenCharges = new Set();
  const server = createServer(async (request, response) => {
    const { action, customer_id, charge_id } = Object.fromEntries(new URLSearchParams(await text(request)));
    if (action === 'new_recurring') members.set(customer_id, { paidMonths: 0, isActive: true });
    if (action === 'recurring_charge' && !seenCharges.has(charge_id)) {
      seenCharges.add(charge_id);
      members.get(customer_id).paidMonths++;
    }
    if (['recurring_fail', 'recurring_cancel', 'recurring_expire'].includes(action))
      members.get(customer_id).isActive = false;
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    member: (id) => members.get(`${id}`),
    close: () => server.close(),
  };
}

describe('Example: a membership site', () => {
  let emulator, shop, site;

  before(async () => {
    emulator = await startEmulator();
  });
  after(() => emulator.close());

  // An account of its own gives each test its own records and its own clock.
  beforeEach(async () => {
    shop = await emulator.createAccount({ now: '2030-01-15' });
    site = await startSite();
  });
  afterEach(() => site.close());

  const join = () =>
    shop.call('Recur', { amount: '9.99', credit_card: visa, recur: { interval: 30, notification_url: site.url } });

  it('credits each payment of a year', async () => {
    const { customer_id } = await join();

    await shop.advance({ days: 365 });

    expect(site.member(customer_id)).to.deep.equal({ paidMonths: 13, isActive: true });
  });

  it('locks a member out when a renewal is declined', async () => {
    const { customer_id, recurring_id } = await join();
    await shop.addFault({ kind: 'decline', recurring_id });

    await shop.advance({ days: 30 });

    expect(site.member(customer_id)).to.deep.equal({ paidMonths: 1, isActive: false });
  });

  it('does not credit a notification twice', async () => {
    await shop.addFault({ kind: 'duplicate_notification', method: 'recurring_charge' });
    const { customer_id } = await join();

    await shop.advance({ days: 0 });

    expect((await shop.notifications()).at(-1).attempts).to.have.length(2);
    expect(site.member(customer_id).paidMonths).to.equal(1);
  });

  it('finds the same subscription through the modern API', async () => {
    const { recurring_id } = await join();

    const response = await fetch(`${shop.urls.modern}/recurring/charges?reference=${recurring_id}`, {
      headers: { authorization: `Basic ${btoa(`${shop.secret_key}:`)}` },
    });

    expect((await response.json()).results[0]).to.include({ amount: 999, next_payment: '2030-02-14' });
  });
});
