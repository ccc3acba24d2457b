import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'receivepay-emulator';
import { load, median, medianMs, pair, recurCall, report, timed, xmlCall } from './measure.mjs';
import { serve } from './processes.mjs';

const SIZES = [10_000, 100_000];

/** How long another account waits for its replies while the work goes on. */
async function waitsDuring(work, bystander) {
  let isDone = false;
  const watch = async () => {
    const waits = [];
    while (!isDone) waits.push((await timed(() => bystander.call('GetPlans'))).ms, ...(await sleep(100, [])));
    return waits;
  };
  const [result, waits] = await Promise.all([work.finally(() => (isDone = true)), watch()]);
  return { ...result, waits };
}

/** A book of subscriptions that are billed every 30 days, spread over the days of the month. */
async function measureBook(folder, size) {
  const server = await serve(join(folder, `book-${size}.sqlite`));
  const emulator = connect(server.url);
  const [account, bystander] = [await emulator.createAccount({ now: '2030-01-01' }), await emulator.createAccount()];
  const bodies = Array.from({ length: 30 }, (_, index) => recurCall(account, index + 1));
  await load(server.url, bodies, 'Subscription created.', { amount: size });
  await account.advance({ days: 30 });

  const firstPage = async () =>
    (await fetch(account.urls.legacy, { method: 'POST', body: xmlCall(account, 'GetRecurrings') })).text();
  await medianMs(100, firstPage);
  const pageMs = await medianMs(101, firstPage);

  const { ms, result, waits } = await waitsDuring(
    timed(() => account.advance({ days: 365 })),
    bystander,
  );
  return {
    pageMs,
    yearSeconds: ms / 1000,
    paymentUs: (ms * 1000) / result.payments,
    waits,
    ...(await server.stop()),
  };
}

export async function scale(folder) {
  const [small, large] = [await measureBook(folder, SIZES[0]), await measureBook(folder, SIZES[1])];
  const growth = (name, figure, unit, target) =>
    report(name, figure(large) / figure(small), {
      unit: 'x',
      ...target,
      from: pair(figure(small), figure(large), unit),
    });

  report('A year of 100,000 subscriptions', large.yearSeconds, { unit: 's' });
  report("  the server's peak memory", large.peakMb, { unit: 'MB', atMost: 512 });
  report("  another account's median wait", median(large.waits), {
    unit: 'ms',
    from: `the longest was ${Math.round(Math.max(...large.waits))} ms`,
  });
  growth('Cost of a payment, 10,000 to 100,000', (book) => book.paymentUs, 'µs', { atMost: 2 });
  growth('Cost of a first list page, 10,000 to 100,000', (book) => book.pageMs, 'ms', { atMost: 2 });
}
