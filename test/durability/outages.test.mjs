import { statSync } from 'node:fs';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { MARIADB, SQLITE } from '../support/databases.mjs';
import { installMariadb } from '../support/own-mariadb.mjs';
import { run, serve } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { modernVisa, openShop, paymentsOf, request, visa } from '../support/shop.mjs';
import { needTool } from '../support/tools.mjs';

const healthOf = async (server) => (await request(`${server.url}/healthz`)).status;

async function expectClearErrors(server, shop) {
  const legacy = await request(shop.urls.legacy, {
    method: 'POST',
    json: { ...shop.authentication, type: 'Charge', amount: '1', credit_card: visa },
  });
  const modern = await shop.rest('POST', '/charges', { amount: 100, method: modernVisa });
  const control = await shop.control('POST', '/clock', { days: 30 });

  expect([legacy.status, modern.status, control.status, await healthOf(server)]).to.deep.equal([200, 500, 503, 503]);
  expect(legacy.text).to.include('<error>1009</error>');
  for (const reason of [legacy.headers.get('x-emulator-reason'), modern.body.messages[0].message, control.body.error]) {
    expect(reason).to.match(/^The database is unavailable: \w/);
  }
}

async function expectRecovery(server, shop, receiver) {
  expect(await healthOf(server)).to.equal(200);
  await shop.advance({ days: 30 });
  expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00', '2030-02-14 10.00']);
  expect(receiver.actions().at(-1)).to.equal('recurring_charge');
}

async function startWithSubscription(database) {
  const [server, receiver] = [await serve(['--database', database]), await startReceiver()];
  const shop = await openShop(connect(server.url));
  await shop.subscribe({ notification_url: receiver.url });
  await shop.advance({ days: 0 });
  return { server, shop, receiver };
}

describe('An outage of the database', () => {
  it('gives clear errors while SQLite cannot write, and ends with no restart', async function () {
    needTool(this, 'prlimit');
    const file = await SQLITE.create();
    const { server, shop, receiver } = await startWithSubscription(file);
    // A limit on the size of files is a full disk that needs no root.
    const limitFiles = (size) => run('prlimit', [`--pid=${server.pid}`, `--fsize=${size}:`]);

    await limitFiles(statSync(`${file}-wal`).size);
    await expectClearErrors(server, shop);
    expect(await paymentsOf(shop), 'reads still work').to.have.length(1);

    await limitFiles('unlimited');
    await expectRecovery(server, shop, receiver);
  });

  it('does not make a notification go out again and again', async function () {
    needTool(this, 'prlimit');
    const file = await SQLITE.create();
    const server = await serve(['--database', file]);
    const limitFiles = (size) => run('prlimit', [`--pid=${server.pid}`, `--fsize=${size}:`]);
    const receiver = await startReceiver(async () => (await limitFiles(statSync(`${file}-wal`).size), 200));
    const shop = await openShop(connect(server.url), { dialect: 'opengateway' });
    await shop.subscribe({ free_trial: 99, notification_url: receiver.url });

    await server.prints(/WARN The database is unavailable/);
    await limitFiles('unlimited');
    await shop.advance({ days: 0 });

    expect(receiver.actions()).to.deep.equal(['new_recurring']);
  });

  describe('when it is MariaDB', () => {
    let mariadb;
    before(async function () {
      if (!MARIADB) this.skip();
      mariadb = await installMariadb(needTool(this, 'mariadbd'));
      await mariadb.start();
    });
    after(() => mariadb?.stop('SIGKILL'));

    for (const signal of ['SIGTERM', 'SIGKILL']) {
      it(`gives clear errors after a ${signal}, and ends with no restart`, async () => {
        const { server, shop, receiver } = await startWithSubscription(mariadb.url);

        await mariadb.stop(signal);
        await expectClearErrors(server, shop);

        await mariadb.start();
        await expectRecovery(server, shop, receiver);
      });
    }

    it('shows in /healthz when the server hangs', async () => {
      const { server, shop, receiver } = await startWithSubscription(mariadb.url);

      mariadb.signal('SIGSTOP');
      // Its threads take a moment to stop.
      let health = 200;
      while (health === 200) health = await healthOf(server);
      mariadb.signal('SIGCONT');

      expect(health).to.equal(503);
      await expectRecovery(server, shop, receiver);
    });
  });
});
