// Each case is a process of its own, since it spoils the globals. The package check has Jest and Vitest.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { scratchFolder } from '../support/databases.mjs';
import { ROOT, run } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { variations } from '../support/repeats.mjs';

const PRELUDE = `
  import { connect, startEmulator } from 'receivepay-emulator';
  const credit_card = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2035 };
  async function billAMonth(emulator, notification_url) {
    const shop = await emulator.createAccount({ now: '2030-01-15' });
    await shop.call('Recur', { amount: '9.99', credit_card, recur: { interval: 30, notification_url } });
    return (await shop.advance({ days: 30 })).payments;
  }`;

const runProgram = (program, { flags = [], env } = {}) =>
  run(process.execPath, [...flags, '--no-warnings', '--input-type=module', '-e', PRELUDE + program], {
    cwd: ROOT,
    env,
    timeout: 60_000,
  });
const printed = (stdout) => ({ code: 0, stdout: `${stdout}\n`, stderr: '' });

const SURROUNDINGS = {
  "node:test's fake timers": `(await import('node:test')).mock.timers.enable();`,
  "sinon's fake timers, with setImmediate and nextTick": `
    (await import('@sinonjs/fake-timers')).default.install();`,
  'nock, with the network disabled': `(await import('nock')).default.disableNetConnect();`,
  'msw, set to refuse': `(await import('msw/node')).setupServer().listen({ onUnhandledRequest: 'error' });`,
};

describe("The library, apart from the test's thread", () => {
  for (const [name, setUp] of variations(Object.entries(SURROUNDINGS))) {
    it(`starts, connects, bills and notifies under ${name}`, async () => {
      const receiver = await startReceiver();

      const result = await runProgram(`
        ${setUp}
        const emulator = await startEmulator();
        console.log(await billAMonth(emulator, '${receiver.url}'), await billAMonth(connect(emulator.url)));
        await emulator.close();`);

      expect(result).to.deep.equal(printed('1 1'));
      expect(receiver.actions().filter((action) => action === 'recurring_charge')).to.have.length(2);
    });
  }

  it('answers a program that the test waits for', async () => {
    const result = await runProgram(`
      const { execFileSync } = await import('node:child_process');
      const emulator = await startEmulator();
      const client = 'fetch(process.argv[1]).then((reply) => reply.text()).then(console.log)';
      process.stdout.write(execFileSync(process.execPath, ['-e', client, emulator.url + '/healthz']));
      await emulator.close();`);

    expect(result).to.deep.equal(printed('{"status":"ok"}'));
  });

  it("does not load the runner's preloaded modules", async () => {
    const preload = join(scratchFolder(), 'preload.cjs');
    writeFileSync(preload, `if (!require('node:worker_threads').isMainThread) throw new Error('Preloaded.');`);
    const program = `
      const emulator = await startEmulator();
      console.log(await billAMonth(emulator));
      await emulator.close();`;

    const result = await runProgram(program, { flags: ['-r', preload], env: { NODE_OPTIONS: `-r "${preload}"` } });

    expect(result).to.deep.equal(printed('1'));
  });

  it('keeps the process alive while an emulator is open, and lets it exit in the middle of a move', async () => {
    const result = await runProgram(`
      const shop = await (await startEmulator()).createAccount({ open_ended_days: 36500 });
      await shop.call('Recur', { amount: 0, customer: { first_name: 'A' }, recur: { interval: 1 } });
      setTimeout(async () => {
        void shop.advance({ days: 36000 });
        console.log((await shop.state()).name);
        process.exit();
      }, 50).unref();`);

    expect(result).to.deep.equal(printed('Test account'));
  });

  it('says so when the thread dies, and starts another', async () => {
    const result = await runProgram(`
      let worker;
      process.once('worker', (started) => (worker = started));
      const emulator = await startEmulator();
      const shop = await emulator.createAccount();
      await shop.addFault({ kind: 'delay', ms: 600000 });
      const tell = (error) => console.log(error.message.replace(emulator.url, 'URL'));
      const waiting = shop.call('GetPlans').catch(tell);
      await worker.terminate();
      await waiting;
      await shop.state().catch(tell);
      await emulator.close();
      const next = await startEmulator();
      console.log(await billAMonth(next));
      await next.close();`);

    const ended = "The emulator's thread has ended: it was terminated\n";
    const stdout = `${`No reply from the emulator at URL: ${ended}`.repeat(2)}1\n`;
    expect(result).to.deep.equal({ code: 0, stdout, stderr: ended });
  });

  it('ends an idle thread, and starts another for the next call', async () => {
    const emulator = await startEmulator();

    const result = await runProgram(`
      const ended = new Promise((resolve) => process.once('worker', (worker) => worker.on('exit', resolve)));
      const remote = connect('${emulator.url}');
      const first = await billAMonth(remote);
      const alive = setInterval(() => {}, 1000);
      await ended;
      clearInterval(alive);
      console.log(first, await billAMonth(remote));`);

    await emulator.close();
    expect(result).to.deep.equal(printed('1 1'));
  });

  it("keeps an error's message and cause, and can be closed twice", async () => {
    const emulator = await startEmulator();
    const port = Number(new URL(emulator.url).port);

    const busy = await startEmulator({ port }).catch((error) => error);
    await Promise.all([emulator.close(), emulator.close()]);
    const closed = await emulator.accounts().catch((error) => error);

    expect(busy).to.be.an('error');
    expect(busy.message).to.equal(`Port ${port} on 127.0.0.1 is in use. Choose another, or 0 for any free one.`);
    expect(closed.message).to.include(`No reply from the emulator at ${emulator.url}: connect ECONNREFUSED`);
    expect(closed.cause).to.include({ code: 'ECONNREFUSED', port });
  });

  it('opens a relative path in the present folder', async () => {
    const folder = scratchFolder();

    const result = await runProgram(`
      await (await startEmulator()).close();
      process.chdir(${JSON.stringify(folder)});
      await (await startEmulator({ database: 'here.sqlite' })).close();
      console.log((await import('node:fs')).existsSync('here.sqlite'));`);

    expect(result).to.deep.equal(printed('true'));
  });
});
