import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { METHODS } from '../../dist/src/api/legacy/dispatcher.js';
import * as library from '../../dist/src/index.js';
import { ROOT, run } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { openShop } from '../support/shop.mjs';

const { EmulatorError, connect, startEmulator } = library;

describe('The library', () => {
  it('exports what it has promised, and no more', () => {
    expect(Object.keys(library.default)).to.have.members([
      'startEmulator',
      'connect',
      'cutover',
      'verify',
      'EmulatorError',
    ]);
  });

  it('has a type for every legacy method', () => {
    const typed = readFileSync(`${ROOT}src/library/legacy-types.ts`, 'utf8').match(/(?<=^ {2})[A-Z]\w+(?=: \[)/gm);

    expect(typed).to.have.members(Object.keys(METHODS));
  });

  it("takes no earlier call's reply for a list's filters", async () => {
    const emulator = await startEmulator();
    const shop = await emulator.createAccount({ now: '2030-01-15' });

    const requests = await shop.call('GetPlans').then(shop.requests);
    const notifications = await shop.advance({ days: 0 }).then(shop.notifications);
    await emulator.close();

    expect([requests.length, notifications.length]).to.deep.equal([1, 0]);
  });

  it('runs several emulators in one process, each with its own records', async () => {
    const emulators = await Promise.all([startEmulator(), startEmulator()]);
    try {
      const [first, second] = await Promise.all(
        emulators.map((emulator) => openShop(emulator, { api_id: 'same', secret_key: 'same' })),
      );
      await first.subscribe();
      await emulators[0].close();

      expect((await second.call('GetRecurrings')).results).to.equal(0);
    } finally {
      await Promise.all(emulators.map((emulator) => emulator.close()));
    }
  });

  it('connects to a running server, and leaves it running', async () => {
    const emulator = await startEmulator();
    try {
      const remote = connect(`${emulator.url}/`);
      const { client_id, advance } = await remote.createAccount({ now: new Date('2030-01-15T00:00:00Z') });
      await advance({ to: new Date('2030-02-01T00:00:00Z') });
      await remote.close();

      expect((await (await emulator.account(client_id)).state()).today).to.equal('2030-02-01');
    } finally {
      await emulator.close();
    }
  });

  it('throws a legacy error with its code and its cause, in either dialect', async () => {
    const emulator = await startEmulator();
    const shop = await openShop(emulator, { dialect: 'opengateway' });

    const error = await shop.call('CancelRecurring', { recurring_id: 7 }).catch((thrown) => thrown);

    await emulator.close();
    expect(error).to.be.instanceOf(EmulatorError).and.include({ code: 5000 });
    expect(error.message).to.equal(
      'CancelRecurring failed with error 5000: recurring_id 7 does not exist in this account.',
    );
  });

  it('lets the process exit after close(), with a delivery, a move and a delayed reply still under way', async () => {
    const hanging = await startReceiver(() => undefined);
    const program = `
      import { startEmulator } from 'receivepay-emulator';
      const emulator = await startEmulator();
      const shop = await emulator.createAccount();
      await shop.addFault({ kind: 'delay', ms: 600000, method: 'GetPlans' });
      await shop.call('Recur', { amount: 0, customer: { first_name: 'A' }, recur: { interval: 1, notification_url: '${hanging.url}' } });
      const unfinished = Promise.allSettled([shop.advance({ days: 30 }), shop.call('GetPlans')]);
      while ((await shop.requests()).length < 2);
      await emulator.close();
      console.log((await unfinished).map(({ status }) => status).join());`;

    const result = await run(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT, timeout: 30_000 });

    expect(result).to.deep.equal({ code: 0, stdout: 'rejected,rejected\n', stderr: '' });
  });
});
