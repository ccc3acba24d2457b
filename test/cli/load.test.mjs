import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { startServer } from '../../dist/src/server/server.js';
import { scratchFolder } from '../support/databases.mjs';
import { receivepay, serve } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { asShop, describeOnEachDatabase, paymentsOf, request } from '../support/shop.mjs';

const KEYS = { api_id: 'shop', secret_key: 'shop-secret' };
const GOLD = { name: 'Zoé’s Gold', amount: 19.99, interval: 30 };
const HALF = { code: 'HALF', applies_to: 'all_payments', percent_off: 50 };
const SHOP = {
  ...KEYS,
  client_id: 4711,
  now: '2030-01-15',
  plans: [
    { plan_id: 12, ...GOLD },
    { name: 'Free', amount: '0', interval: '7' },
  ],
  coupons: [{ ...HALF, plan_ids: [12] }],
};

function fileWith(content, folder = scratchFolder()) {
  const path = join(folder, 'accounts.json');
  writeFileSync(path, Array.isArray(content) ? JSON.stringify({ accounts: content }) : content);
  return path;
}

/** Runs a server with the files for as long as `use` takes. */
async function withLoaded(load, use, database = ':memory:') {
  const server = await startServer({ database, host: '127.0.0.1', port: 0, load });
  const emulator = connect(server.url);
  try {
    return await use(async (id) => asShop(emulator, await emulator.account(id)), emulator);
  } finally {
    await server.close();
  }
}

const plansOf = async (shop) =>
  (await shop.call('GetPlans', { sort_dir: 'asc' })).plans.plan.map(({ id, name }) => `${id} ${name}`);

describeOnEachDatabase('Loaded accounts', (site) => {
  it('have their IDs, plans and coupons, keep their records when loaded again, and reset to the file', async () => {
    const [load, database] = [[fileWith([SHOP])], await site.database.create()];
    const subscribe = async (shop) => shop.subscribe({ plan_id: 12 }, { amount: '19.99', coupon: 'HALF' });
    const id = await withLoaded(load, async (open) => subscribe(await open(4711)), database);

    await withLoaded(
      load,
      async (open, emulator) => {
        const shop = await open(4711);
        expect((await emulator.accounts()).map(({ api_id }) => api_id)).to.deep.equal(['shop', 'demo']);
        expect(await paymentsOf(shop, id)).to.deep.equal(['2030-01-15 10.00']);
        await shop.call('DeletePlan', { plan_id: 12 });

        await shop.reset();

        expect(await paymentsOf(shop)).to.deep.equal([]);
        expect(await plansOf(shop)).to.deep.equal(['12 Zoé’s Gold', '1000 Free']);
        await shop.restore(await shop.snapshot());
        expect(await paymentsOf(shop, await subscribe(shop))).to.deep.equal(['2030-01-15 10.00']);
      },
      database,
    );
  });

  it('come from a snapshot beside the file, and reset to it', async () => {
    const origin = await site.openShop();
    await origin.subscribe();
    const folder = scratchFolder();
    mkdirSync(join(folder, 'saved'));
    writeFileSync(join(folder, 'saved/shop.json'), JSON.stringify(await origin.snapshot()));
    const load = [fileWith([{ ...KEYS, snapshot: 'saved/shop.json' }], folder)];

    await withLoaded(
      load,
      async (open) => {
        const shop = await open(1);
        for (let round = 0; round < 2; round++) {
          expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00']);
          expect(await shop.advance({ days: 30 })).to.include({ payments: 1 });
          await shop.reset();
        }
      },
      await site.database.create(),
    );
  });

  it('are made whole or not at all, and never take the place of another', async () => {
    const database = await site.database.create();
    const load = (account) =>
      withLoaded([fileWith([account])], async (open) => plansOf(await open(4711)), database).catch(String);

    expect(await load({ ...SHOP, coupons: [HALF, HALF] })).to.include(
      'accounts.0: coupons.1: The coupon "HALF" exists',
    );
    expect(await load(SHOP)).to.have.length(2);
    expect(await load({ ...SHOP, secret_key: 'other' })).to.include('with another secret_key or client_id');
    expect(await load({ ...SHOP, client_id: 5 })).to.include('with another secret_key or client_id');
  });
});

describeOnEachDatabase('A chosen client_id', (site) => {
  it('reaches the notification handler, is unique, and starts clean after a deletion', async () => {
    const receiver = await startReceiver();
    const shop = await site.openShop({ client_id: 800_000 });
    await shop.subscribe({ notification_url: receiver.url });
    await receiver.until(1);

    const refusal = await site.openShop({ client_id: 800_000 }).catch((error) => error);
    await shop.delete();
    const successor = await site.openShop({ client_id: 800_000 });

    expect(receiver.posts[0].fields.client_id).to.equal('800000');
    expect(refusal).to.include({ status: 409 });
    expect(refusal.message).to.include('client_id');
    expect(await successor.requests()).to.deep.equal([]);
    expect((await site.openShop()).client_id).to.be.above(800_000);
  });
});

describe('--load', () => {
  it('takes several files, and names their accounts in the banner', async () => {
    const first = fileWith([{ api_id: 'any', secret_key: 'any' }]);
    const second = fileWith([{ ...KEYS, client_id: 1 }]);

    const server = await serve(['--database', ':memory:', '--load', first, '--load', second]);

    await server.prints(
      /Loaded: client_id 1, api_id shop\nLoaded: client_id 2, api_id any\n[^]*Demo account: client_id 3/,
    );
  });

  it('reads the UTF-16 that PowerShell writes', async () => {
    const file = fileWith(Buffer.from(`\uFEFF${JSON.stringify({ accounts: [SHOP] })}`, 'utf16le'));

    expect(await withLoaded([file], async (open) => plansOf(await open(4711)))).to.include('12 Zoé’s Gold');
  });

  it('leaves a plan the ID that it has chosen, and reads a file once however it is spelt', async () => {
    const file = fileWith([{ ...SHOP, plans: [GOLD, { ...GOLD, name: 'Chosen', plan_id: 1000 }], coupons: [] }]);

    const plans = await withLoaded([file, relative('.', file)], async (open) => plansOf(await open(4711)));

    expect(plans).to.deep.equal(['1000 Chosen', '1001 Zoé’s Gold']);
  });

  it('does not let exec run its command after a mistake', async () => {
    const result = await receivepay(['exec', '--load', 'missing.json', '--', 'echo', 'ran']);

    expect(result).to.include({ code: 1, stdout: '' });
    expect(result.stderr).to.match(/^error: missing\.json: The file cannot be read: .*\n$/);
  });

  for (const [content, message] of [
    ['{\n  "accounts": [,]\n}', 'The file is not valid JSON: see line 2'],
    ['[]', 'Expected {"accounts": [...]}'],
    ['{"format": "receivepay-emulator/snapshot"}', 'A snapshot has no keys'],
    [[{ api_id: 'shop' }], 'accounts.0: secret_key'],
    [[{ ...KEYS, plan: [] }], 'accounts.0: "plan" is not a known field; did you mean plans?'],
    [[{ ...KEYS, now: 'soon' }], 'accounts.0: now: expected a date'],
    [[{ ...KEYS, plans: [{ ...GOLD, trial: 3 }] }], 'accounts.0: plans.0: "trial" is not a known field'],
    [[{ ...KEYS, plans: [{ ...GOLD, amount: 'ten' }] }], 'accounts.0: plans.0: amount: must be an amount'],
    [[{ ...KEYS, plans: [SHOP.plans[0], SHOP.plans[0]] }], 'accounts.0: plans.1: An earlier plan has the plan_id'],
    [[{ ...KEYS, api_id: 'demo' }], "accounts.0: It has one of the demo account's two keys"],
    [[KEYS, { api_id: 'other', secret_key: 'demo-secret' }], "accounts.1: It has one of the demo account's two keys"],
    [[{ ...KEYS, coupons: [{ ...HALF, plan_ids: [9] }] }], 'accounts.0: coupons.0: plan_ids: the account has no plan'],
    [[{ ...KEYS, snapshot: 'accounts.json' }], 'accounts.0: accounts.json: This is not a snapshot'],
    [[{ ...KEYS, snapshot: 'shop.json', now: '2030-01-15' }], 'accounts.0: "now" is not a known field'],
    [[KEYS, KEYS], 'accounts.1: The api_id "shop" is also that of'],
  ]) {
    it(`says ${message}`, async () => {
      const file = fileWith(content);

      expect(await withLoaded([file], () => 'started').catch(String))
        .to.include(`${file}: ${message}`)
        .and.not.match(/\w\.\.$|"\.\.$/);
    });
  }
});

describe("PHP's []", () => {
  it('is an empty body to the control API', () =>
    withLoaded([], async (_, emulator) => {
      const post = (body) => request(`${emulator.url}/_emulator/accounts`, { method: 'POST', body });

      expect([(await post('[]')).status, (await post('[1]')).status]).to.deep.equal([200, 400]);
    }));
});
