import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { connect } from '../../dist/src/index.js';
import { SQLITE, scratchFolder } from '../support/databases.mjs';
import { run, serve } from '../support/processes.mjs';
import { NEVER_TIMES_OUT, startReceiver } from '../support/receiver.mjs';
import { modernVisa, openShop, sharedEmulator } from '../support/shop.mjs';
import { needTool } from '../support/tools.mjs';

describe("A receiver's connections", () => {
  let emulator, shop;
  beforeEach(async () => {
    emulator = await sharedEmulator(SQLITE);
    shop = await openShop(emulator, { dialect: 'opengateway', delivery_delay_ms: 60_000 });
  });

  for (const [what, reply] of Object.entries({ short: 'OK', 'a whole page': 'x'.repeat(5_000) })) {
    it(`are reused through a move and closed after it, when the reply is ${what}`, async () => {
      const sockets = new Set();
      const receiver = await startReceiver((_, response) => {
        sockets.add(response.socket);
        response.end(reply);
      });
      await shop.subscribe({ interval: 1, notification_url: receiver.url });

      await shop.advance({ days: 20 });

      expect(receiver.posts).to.have.length(22);
      // Each time that the machine stalls, an idle one is given up.
      expect(sockets.size).to.be.below(11);
      await Promise.all([...sockets].map((socket) => socket.closed || once(socket, 'close')));
    });
  }

  it('cost no attempt when the receiver closes one that was kept', async () => {
    const used = new Set();
    const receiver = await startReceiver((_, { socket }) =>
      used.has(socket) ? void socket.destroy() : used.add(socket) && 200,
    );
    await shop.subscribe({ interval: 1, notification_url: receiver.url });

    expect(await shop.advance({ days: 3 })).to.include({ notifications: 3, failed_attempts: 0 });
    expect(used.size).to.equal(5);
  });

  it('cost an attempt when the receiver closes a new one', async () => {
    const receiver = await startReceiver((_, { socket }) => void socket.destroy());
    await shop.subscribe({ free_trial: 9, notification_url: receiver.url });

    expect(await shop.advance({ days: 0 })).to.include({ failed_attempts: 1 });
    expect(receiver.posts).to.have.length(1);
  });

  it('repeat a post only once, however many are kept', async () => {
    const wide = await openShop(emulator, { dialect: 'opengateway', delivery_delay_ms: 60_000, deliveries_at_once: 8 });
    const receiver = await startReceiver(({ fields }, { socket }) => (fields.charge_id ? void socket.destroy() : 200));
    for (const free_trial of [1, 9, 9, 9, 9, 9, 9, 9])
      await wide.subscribe({ free_trial, notification_url: receiver.url });

    expect(await wide.advance({ to: '2030-01-16' })).to.include({ payments: 1, failed_attempts: 1 });
    expect(receiver.actions().filter((action) => action === 'recurring_charge').length).to.be.at.most(2);
  });

  it('stay open for a handler that prints a page and works on', async () => {
    const steps = [];
    const receiver = await startReceiver(async ({ fields }, response) => {
      steps.push(`begin ${fields.action}`);
      response.write('x'.repeat(5_000));
      await shop.call('GetRecurrings');
      steps.push('end');
      response.end();
    });
    await shop.subscribe({ notification_url: receiver.url });

    await shop.advance({ days: 0 });

    expect(steps).to.deep.equal(['begin new_recurring', 'end', 'begin recurring_charge', 'end']);
  });

  it('are given up when idle, for a receiver that serves one at a time', async () => {
    const patient = await openShop(emulator, { ...NEVER_TIMES_OUT, dialect: 'opengateway', delivery_delay_ms: 60_000 });
    let served;
    const receiver = await startReceiver(async (_, { socket }) => {
      if (served && served !== socket && !served.closed) await once(served, 'close');
      served = socket;
      return 200;
    });
    for (const path of ['/a', '/b']) await patient.subscribe({ free_trial: 9, notification_url: receiver.url + path });

    expect(await patient.advance({ days: 0 })).to.include({ failed_attempts: 0 });
  });

  it("carry the URL's user and password", async () => {
    const receiver = await startReceiver();
    await shop.subscribe({ free_trial: 9, notification_url: `${receiver.url.replace('//', '//ada:p%40ss@')}/a?b=c#d` });

    await shop.advance({ days: 0 });

    expect(receiver.posts[0].path).to.equal('/a?b=c');
    expect(receiver.posts[0].headers.authorization).to.equal(`Basic ${btoa('ada:p@ss')}`);
  });

  it('go to loopback for a name under localhost', async () => {
    const receiver = await startReceiver();
    const named = (url) => url.replace('127.0.0.1', 'shop.localhost');
    await shop.subscribe({ free_trial: 9, notification_url: named(receiver.url) });

    await (await connect(named(emulator.url)).account(shop.client_id)).advance({ days: 0 });

    expect(receiver.posts[0].headers.host).to.equal(new URL(named(receiver.url)).host);
  });
});

describe('A receiver with a self-signed certificate', () => {
  let certFile, tls;
  before(async function () {
    needTool(this, 'openssl');
    const keyFile = join(scratchFolder(), 'key.pem');
    certFile = join(scratchFolder(), 'cert.pem');
    const subject = ['-subj', '/CN=shop.localhost', '-addext', 'subjectAltName=DNS:shop.localhost'];
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', keyFile];
    await run('openssl', ['req', '-x509', ...key, '-out', certFile, ...subject]);
    tls = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
  });

  /** A notification goes first, so the webhooks find its connection open. */
  async function sendBoth(emulator) {
    const shop = await openShop(emulator, { dialect: 'opengateway', delivery_delay_ms: 60_000 });
    const receiver = await startReceiver(undefined, tls);
    const url = receiver.url.replace('127.0.0.1', 'shop.localhost');
    await shop.subscribe({ free_trial: 9, notification_url: url });
    await shop.v1('PATCH', '/merchant', { test_events_urls: url });
    await shop.v1('POST', '/charges', { amount: 100, method: modernVisa });
    await shop.advance({ days: 0 });
    return { arrived: receiver.actions(), sent: await shop.notifications() };
  }

  it('gets legacy notifications, and no webhooks', async () => {
    const { arrived, sent } = await sendBoth(await sharedEmulator(SQLITE));

    expect(arrived).to.deep.equal(['new_recurring']);
    expect(sent.at(-1).attempts[0].error).to.match(/self.signed certificate/);
  });

  it('gets webhooks too from a server that is told to trust it', async () => {
    const server = await serve(['--database', ':memory:'], { env: { NODE_EXTRA_CA_CERTS: certFile } });

    const { arrived } = await sendBoth(connect(server.url));

    expect(arrived).to.deep.equal(['new_recurring', 'transaction.created', 'transaction.authorized']);
  });

  it('is refused as the source of an import', async () => {
    const source = await startReceiver(undefined, tls);
    const from = source.url.replace('127.0.0.1', 'shop.localhost');
    const emulator = await sharedEmulator(SQLITE);

    const error = await emulator.importAccount({ from, api_id: 'a', secret_key: 'b' }).catch((thrown) => thrown);

    expect(error.message).to.match(/self.signed certificate/);
    expect(source.posts).to.deep.equal([]);
  });
});
