import { join } from 'node:path';
import { connect } from 'receivepay-emulator';
import { median, pair, report, timed } from './measure.mjs';
import { serve } from './processes.mjs';

const SIZES = (process.env.RECEIVEPAY_BENCH_SIZES ?? '100,1000,10000').split(',').map(Number);
const AT_ONCE = 20;
const PAYMENTS_EACH = 25;

/** A payer who starts within 30 days, and pays every 30 until the default end. */
async function subscribe(old, ported, index) {
  const request = {
    amount: '9.99',
    customer: { email: `payer${index}@example.com` },
    credit_card: { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2099 },
    recur: { interval: 30, free_trial: index % 30 },
  };
  for (const { method, path, body } of (await old.translate('Recur', request)).requests)
    await ported.modern(method, path, body);
  await old.call('Recur', request);
}

async function measure(folder, size) {
  const server = await serve(join(folder, `compare-${size}.sqlite`));
  const emulator = connect(server.url);
  const open = () => emulator.createAccount({ now: '2030-01-01' });
  const [old, ported] = [await open(), await open()];
  let next = 0;
  const fill = async () => {
    while (next < size) await subscribe(old, ported, next++);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, fill));

  const seconds = [];
  for (let round = 0; round < (size <= 100 ? 5 : 1); round++) {
    const { ms, result } = await timed(() => old.compare(ported));
    if (!result.equal || result.payments.old !== size * PAYMENTS_EACH) throw new Error(result.message);
    seconds.push(ms / 1000);
  }
  await emulator.close();
  return { seconds: median(seconds), ...(await server.stop()) };
}

export async function compare(folder) {
  let smaller;
  for (const size of SIZES) {
    const { seconds, peakMb } = await measure(folder, size);
    const name = `Two accounts of ${size.toLocaleString('en-US')} subscriptions`;
    report(name, seconds, { unit: 's', atMost: size === 100 ? 2 : undefined });
    report("  the server's peak memory", peakMb, { unit: 'MB', atMost: 512 });
    const msEach = (seconds * 1000) / size;
    if (smaller)
      report('  time per subscription, against the size before', msEach / smaller, {
        unit: 'x',
        atMost: 1.5,
        from: pair(smaller, msEach, 'ms'),
      });
    smaller = msEach;
  }
}
