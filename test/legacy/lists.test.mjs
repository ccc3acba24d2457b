import { expect } from 'chai';
import { describeOnEachDatabase, visa } from '../support/shop.mjs';
import { listed, newCustomer, newPlan } from './helpers.mjs';

const ANN = {
  first_name: 'ann',
  last_name: 'Young',
  internal_id: 'u-1',
  company: 'Acme Works',
  address_1: '1 High St',
  address_2: 'Unit 2',
  city: 'Austin',
  state: 'TX',
  postal_code: '02134',
  country: 'US',
  email: 'ann@example.com',
  phone: '555-0100',
};

/** Filters, and the records that they list in order: 0 is the first one made. */
const CASES = {
  Recurring: [
    [{}, [2, 1, 0]],
    [{ active: 0 }, [3]],
    [{ active: 'all' }, [2, 1, 0]],
    [{ id: 1001 }, [1]],
    [{ id: 'abc' }, []],
    [{ gateway_id: 1001 }, [2]],
    [{ customer_id: 1002 }, [2]],
    [{ plan_id: 1000 }, [0]],
    [{ amount: '9,00' }, [2, 1]],
    [{ customer_last_name: 'YOUNG' }, [0]],
    [{ customer_last_name: 'You' }, []],
    [{ customer_internal_id: 'U-1' }, [0]],
    [{ created_after: '16 Jan 2030' }, [2, 1]],
    [{ created_after: '2030-01-16 00:00:01' }, [2]],
    [{ created_before: '01/16/2030' }, [1, 0]],
    [{ created_before: '2030-01-16T00:30:00+01:00' }, [0]],
    [{ sort: 'amount' }, [0, 2, 1]],
    [{ sort: 'AMOUNT', sort_dir: 'ASC' }, [1, 2, 0]],
    [{ sort: 'customer_first_name' }, [2, 1, 0]],
    [{ sort: 'customer_last_name', sort_dir: 'asc', amount: '9' }, [1, 2]],
    [{ sort: 'constructor', limit: '-1', offset: 'x' }, [2, 1, 0]],
    [{ offset: '9'.repeat(30) }, []],
  ],
  Customer: [
    [{}, [0, 2, 1, 3]],
    [{ sort: 'first_name', sort_dir: 'asc' }, [0, 1, 2, 3]],
    [{ sort: 'date' }, [3, 2, 1, 0]],
    [{ id: 1002 }, [2]],
    [{ last_name: 'OUN', company: 'me w', city: 'aus', phone: '0100', email: 'N@EX' }, [0]],
    [{ internal_id: 'U-1', address_1: '1 high st', address_2: 'unit 2', state: 'tx', postal_code: '02134' }, [0]],
    ...['internal_id', 'address_1', 'address_2', 'state', 'postal_code'].map((name) => [{ [name]: ANN[name][0] }, []]),
    [{ country: 'United States' }, [0]],
    [{ plan_id: 1000 }, [0]],
    [{ active_recurring: 1 }, [0, 2, 1]],
    [{ active_recurring: 0 }, [3]],
  ],
  Charge: [
    [{ id: 1001 }, [1]],
    [{ amount: '9' }, [2, 1]],
    [{ gateway_id: 1001 }, [2]],
    [{ recurring_id: 1003 }, [3]],
    [{ recurring_only: 0 }, [4, 3, 2, 1, 0]],
    [{ start_date: '2030-01-16', end_date: '2030-01-17' }, [1]],
    [{ sort: 'amount' }, [0, 3, 2, 1, 4]],
    [{ sort: 'customer_first_name', sort_dir: 'asc' }, [4, 0, 1, 2, 3]],
    [{ sort: 'customer_last_name' }, [0, 2, 1, 3, 4]],
  ],
  Plan: [
    [{ name: 'GOLD' }, [0]],
    [{ name: 'Gol' }, []],
    [{ amount: '9' }, [2, 1]],
    [{ plan_type: 'paid', free_trial: 7 }, [1]],
    [{ notification_url: 'http://127.0.0.1/hook' }, [2]],
    [{ sort: 'amount' }, [0, 2, 1]],
    [{ sort_dir: 'asc', offset: 1, limit: 1 }, [1]],
  ],
};

describeOnEachDatabase('Legacy lists', (site) => {
  let shop;

  before(async () => {
    shop = await site.openShop();
    const plan_id = await newPlan(shop, { amount: '100' });
    await newPlan(shop, { name: 'Trial', amount: '9', free_trial: 7 });
    await newPlan(shop, { name: 'Hooked', amount: '9', notification_url: 'http://127.0.0.1/hook' });
    const { gateway_id } = await shop.call('NewGateway', { gateway_type: 'offline' });
    const named = (first_name, last_name) => ({ customer: { first_name, last_name } });

    await shop.subscribe({ plan_id }, { amount: '100', customer: ANN });
    await shop.advance({ days: 1 });
    await shop.subscribe({}, { amount: '9', ...named('Bob', 'miller') });
    await shop.advance({ days: 1 });
    await shop.subscribe({}, { amount: '9', gateway_id, ...named('cy', 'Miller') });
    await shop.call('CancelRecurring', { recurring_id: await shop.subscribe({ plan_id }, named('Di', 'Abel')) });
    await shop.call('Charge', { amount: '1', credit_card: visa });
  });

  for (const [kind, cases] of Object.entries(CASES)) {
    for (const [filters, expected] of cases) {
      it(`Get${kind}s ${JSON.stringify(filters)}`, async () => {
        expect(await listed(shop, kind, filters)).to.deep.equal(expected);
      });
    }
  }

  it('gives at most 100 records a page', async () => {
    const crowded = await site.openShop();
    for (let made = 0; made < 101; made++) await newCustomer(crowded);

    expect(await crowded.call('GetCustomers', { limit: 101 })).to.include({ results: 100, total_results: '101' });
    expect(await listed(crowded, 'Customer', { offset: 100 })).to.deep.equal([0]);
  });
});
