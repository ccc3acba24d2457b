import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { createAccount } from '../../dist/src/runtime/account-lifecycle.js';
import { startServer } from '../../dist/src/server/server.js';
import { DAY_MS } from '../../dist/src/values/day.js';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { openShop, visa } from '../support/shop.mjs';

describe('Many real-time accounts at midnight', () => {
  const { now: realNow } = Date;
  let server;
  const passDays = (days) => (Date.now = () => realNow() + days * DAY_MS);
  const countBehind = async () =>
    (await server.runtime.directory.idsWhere((query) => query.where('today_ends_at', '<=', Date.now()))).length;

  beforeEach(async () => {
    server = await startServer({ database: ':memory:', host: '127.0.0.1', port: 0, demo: false });
  });
  afterEach(async () => {
    Date.now = realNow;
    await server.close();
  });

  it('take turns, so that a request and the health check do not wait for them all', async () => {
    await Promise.all(Array.from({ length: 300 }, () => createAccount(server.runtime, {})));
    const shop = await openShop(connect(server.url), { now: undefined });
    const recur = () => shop.legacy('Recur', { amount: 1, credit_card: visa, recur: { interval: 30 } });
    await recur();

    passDays(1);
    while ((await countBehind()) > 300) await nextTurn();
    const [reply, health] = await Promise.all([recur(), fetch(`${server.url}/healthz`)]);

    expect([reply.response_code, health.status]).to.deep.equal([100, 200]);
    expect(await countBehind()).to.be.above(100);
    while ((await countBehind()) > 0) await nextTurn();
  });

  it('do not wait for those whose receiver hangs', async () => {
    const receiver = await startReceiver(({ fields }) => (fields.charge_id ? undefined : 200));
    const shops = [];
    for (let count = 0; count < 8; count++) {
      shops.push(await openShop(connect(server.url), { ...NEVER_TIMES_OUT, now: undefined, dialect: 'opengateway' }));
      await shops.at(-1).subscribe({ free_trial: 1, notification_url: receiver.url });
    }
    await receiver.until(8);

    passDays(3);
    await receiver.until(16);

    expect(await countBehind()).to.equal(8);
    for (const shop of shops) await shop.reset();
  });
});
