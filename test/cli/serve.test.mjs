import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import tls from 'node:tls';
import { expect } from 'chai';
import { connect, startEmulator } from '../../dist/src/index.js';
import { shopOn } from '../support/clients.mjs';
import { SQLITE, scratchFolder } from '../support/databases.mjs';
import { BIN, receivepay, run, serve } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { variations } from '../support/repeats.mjs';
import { basicAuth, openShop, request } from '../support/shop.mjs';
import { needTool } from '../support/tools.mjs';

const IN_MEMORY = ['--database', ':memory:'];
const runBannerCommand = (server) => run('sh', ['-c', /curl .*/.exec(server.output)[0]]);

describe('receivepay serve', () => {
  it('prints the demo keys and a command that works, and logs the request', async function () {
    needTool(this, 'curl');
    const cwd = scratchFolder();
    const server = await serve([], { cwd });
    await server.prints(/api_id demo, secret_key demo-secret[^]*curl .*\n/);

    expect((await runBannerCommand(server)).stdout).to.include('<response_code>100</response_code>');
    await server.prints(/Z POST \/api 200 \d+ms account 1 Recur 100\n/);
    expect(existsSync(join(cwd, 'receivepay.sqlite'))).to.equal(true);
  });

  it('gives the demo account plans and a coupon, and gives them back after a reset', async () => {
    const demo = await shopOn(await serve(IN_MEMORY), 1);
    await demo.call('DeletePlan', { plan_id: 1000 });

    await demo.reset();

    expect(await demo.call('CouponValidate', { coupon: 'TEST123', plan_id: 1000 })).to.include({
      status: 'valid',
      amount: '8.99',
    });
  });

  for (const signal of variations(['SIGINT', 'SIGTERM'])) {
    it(`stops cleanly on ${signal}, even with a receiver hanging, and keeps everything`, async () => {
      const database = ['--database', await SQLITE.create()];
      const receiver = await startReceiver(() => (receiver.posts.length === 1 ? undefined : 200));
      const server = await serve(database);
      const { client_id, subscribe } = await openShop(connect(server.url));
      await subscribe({ notification_url: receiver.url });
      await receiver.until(1);

      expect(await server.stop(signal)).to.equal(0);

      expect(server.output).to.match(/Stopped\.\n$/);
      const shop = await shopOn(await serve(database), client_id);
      await receiver.until(4);
      expect([(await shop.requests()).length, (await shop.state()).now]).to.deep.equal([1, '2030-01-15T09:00:00.000Z']);
    });
  }

  for (const [what, leave, requests] of variations([
    ['went long ago', (output) => output.destroy(), 100],
    ['has just gone', (output) => once(output.destroy(), 'close'), 0],
    ['reads no more', (output) => output.pause(), 100],
  ])) {
    it(`answers and stops when the reader of its log ${what}`, async () => {
      const unlessStuck = { timeout: 60_000, killSignal: 'SIGKILL' };
      const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...IN_MEMORY], unlessStuck);
      const [, url] = /listening on (\S+)/.exec(await once(child.stdout, 'data'));
      await leave(child.stdout);
      // A hundred such lines are more than a pipe holds.
      for (let count = 0; count < requests; count++) await request(`${url}/${'x'.repeat(10_000)}`);

      child.kill('SIGTERM');

      expect(await once(child, 'exit')).to.deep.equal([0, null]);
      child.stdout.destroy();
    });
  }

  it('takes its options from the environment', async () => {
    const env = { RECEIVEPAY_DATABASE: ':memory:', RECEIVEPAY_ADMIN_TOKEN: 'sesame', RECEIVEPAY_LOG_FORMAT: 'json' };
    const server = await serve([], { env });

    expect((await request(`${server.url}/_emulator/accounts`)).status).to.equal(401);
    await server.prints(/^\{"level":"info".*"msg":"GET \/_emulator\/accounts 401/m);
    expect(server.output).to.include('Database: :memory:');
  });

  it('bills in a process that forbids generated code', async () => {
    const server = await serve(IN_MEMORY, { env: { NODE_OPTIONS: '--disallow-code-generation-from-strings' } });
    const shop = await openShop(connect(server.url));
    await shop.subscribe();

    expect(await shop.advance({ days: 30 })).to.include({ payments: 1 });
  });

  it('accepts the demo keys off loopback only with --demo', async () => {
    const database = await SQLITE.create();
    await (await startEmulator({ database, demo: true })).close();
    const statusesWith = async (flags, env) => {
      const { url, stop } = await serve(
        ['--database', database, '--host', '0.0.0.0', '--admin-token', 'sesame', ...flags],
        { env },
      );
      const legacy = await request(`${url}/api`, {
        method: 'POST',
        body: 'api_id=demo&secret_key=demo-secret&type=TestConnection&format=json',
      });
      const modern = await request(`${url}/v1/merchant`, { headers: basicAuth('demo-secret') });
      await stop();
      return [legacy.body.error, modern.status];
    };

    expect(await statusesWith([])).to.deep.equal([1001, 401]);
    expect(await statusesWith([], { RECEIVEPAY_DEMO: 'false' })).to.deep.equal([1001, 401]);
    expect(await statusesWith(['--demo'])).to.deep.equal([undefined, 200]);
  });

  it('serves HTTPS, as does the library', async function () {
    needTool(this, 'openssl');
    needTool(this, 'curl');
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name));
    const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1'];
    await run('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject]);

    const server = await serve([...IN_MEMORY, '--tls-cert', cert, '--tls-key', key]);
    const { stdout } = await run('curl', ['-sS', '--cacert', cert, `${server.url}/status`]);
    expect([server.url.slice(0, 8), stdout]).to.deep.equal(['https://', '{"status":"NORMAL"}']);

    const halfClosed = tls.connect({ host: '127.0.0.1', port: new URL(server.url).port, ca: readFileSync(cert) });
    halfClosed.end('GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n');
    expect(await readText(halfClosed)).to.include('{"status":"ok"}');

    const emulator = await startEmulator({ tls: { cert: readFileSync(cert, 'utf8'), key: readFileSync(key, 'utf8') } });
    const account = await emulator.createAccount().finally(() => emulator.close());
    expect(account.urls.legacy).to.match(/^https:/);
  });

  it('explains each mistake in one line', async () => {
    const busy = new URL((await startReceiver()).url).port;
    const notADatabase = join(scratchFolder(), 'notes.txt');
    writeFileSync(notADatabase, 'These are my notes, and they are long enough to be taken for a header.');
    const mistakes = [
      [['--port', busy], `Port ${busy} on 127.0.0.1 is in use`],
      [['--port', '70000'], 'Expected a whole number from 0 to 65535'],
      [['--prot', '1'], "unknown option '--prot'"],
      [['--host', '0.0.0.0'], '--admin-token is required'],
      [['--admin-token', ''], 'not empty'],
      [['--database', 'postgres://localhost/test'], 'a mysql:// URL'],
      [['--database', 'mysql://localhost'], 'must look like mysql://'],
      [['--database', join(scratchFolder(), 'missing/file.sqlite')], 'Cannot open the database'],
      [['--database', notADatabase], 'file is not a database'],
      [['--smtp', 'localhost:25'], 'must look like smtp://'],
      [['--tls-cert', notADatabase], 'both --tls-cert and --tls-key'],
      [['--tls-cert', notADatabase, '--tls-key', notADatabase], 'in PEM form'],
    ];
    for (const [flags, message] of variations(mistakes)) {
      const { code, stdout, stderr } = await receivepay(['serve', '--port', '0', ...IN_MEMORY, ...flags]);
      expect([code, stdout], flags.join(' ')).to.deep.equal([1, '']);
      expect(stderr)
        .to.match(/^error: .*\n$/)
        .and.include(message);
    }
  });

  it('names a variable for every option in its help', async () => {
    const { stdout } = await receivepay(['serve', '--help']);

    const flags = [...stdout.matchAll(/^ {2}--([\w-]+)/gm)].map(
      ([, flag]) => `RECEIVEPAY_${flag.toUpperCase().replaceAll('-', '_')}`,
    );
    expect(flags).to.include('RECEIVEPAY_NOTIFY_ALLOW');
    expect(stdout.match(/RECEIVEPAY_\w+/g)).to.deep.equal(flags);
  });
});
