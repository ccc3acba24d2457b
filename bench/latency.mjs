import { join } from 'node:path';
import { connect } from 'receivepay-emulator';
import { load, median, medianMs, pair, recurCall, report, timed } from './measure.mjs';
import { pathOf, serve, startServer } from './processes.mjs';

const TIMES = 21;

async function readyMs(script) {
  const server = await startServer([pathOf(script)]);
  await server.stop();
  return server.readyMs;
}

export async function latency(folder) {
  const starts = [];
  for (let count = 0; count < 11; count++)
    starts.push([await readyMs('bare-express.cjs'), await readyMs('start-emulator.cjs')]);
  const [bare, ours] = [0, 1].map((side) => median(starts.map((each) => each[side])));
  report('startEmulator(), against a bare Express start', ours / bare, {
    unit: 'x',
    atMost: 3,
    from: pair(bare, ours, 'ms'),
  });

  const server = await serve(join(folder, 'latency.sqlite'));
  const emulator = connect(server.url);
  const newAccount = () => emulator.createAccount({ now: '2030-01-15', time_zone: 'America/Chicago' });
  report('A new account', await medianMs(TIMES, newAccount), { unit: 'ms', atMost: 10 });

  const account = await newAccount();
  const resets = [];
  for (let count = 0; count < TIMES; count++) {
    await load(server.url, [recurCall(account)], 'Subscription created.', { amount: 10, sampleInt: 10 });
    await account.advance({ days: 90 });
    resets.push((await timed(account.reset)).ms);
  }
  report('A reset, of 10 subscriptions with 40 payments', median(resets), { unit: 'ms', atMost: 10 });
  report('An idle year', await medianMs(TIMES, () => account.advance({ days: 365 })), { unit: 'ms', atMost: 100 });
  await server.stop();
}
