import { join } from 'node:path';
import { connect } from 'receivepay-emulator';
import { load, median, perSecond, recurCall, report, timed, xmlCall } from './measure.mjs';
import { pathOf, serve, startServer } from './processes.mjs';

const ROUNDS = 7;
const SECONDS = { duration: 3 };
const BOOK_SIZE = 2_000;

const NOTIFIED = 'Payments, each notified to a fast receiver';
const TARGETS = {
  Recur: 0.2,
  GetRecurring: 0.4,
  'GetRecurrings, 100 records': 0.025,
  'Payments in a clock move': 1,
  [NOTIFIED]: 0.45,
};

export const throughput = (folder) => measureShares(join(folder, 'throughput.sqlite'), TARGETS);

/** A book that is billed every five days, which is too often for reminders: each payment sends one notification. */
async function openNotifiedBook(account, server, receiver) {
  const terms = `<interval>5</interval><notification_url>${receiver.url}/notify</notification_url>`;
  await load(server.url, [recurCall(account, 0, terms)], 'Subscription created.', { amount: BOOK_SIZE });
  await account.advance({ days: 0 });
  return async () => {
    const { ms, result } = await timed(() => account.advance({ days: 60 }));
    if (result.notifications !== result.payments || result.failed_attempts > 0)
      throw new Error(`Not every payment was notified once: ${JSON.stringify(result)}`);
    return (result.payments / ms) * 1000;
  };
}

/** Measures the works that have a target, each as a share of the bare Express route. */
export async function measureShares(database, targets, suffix = '') {
  const [bare, server] = [await startServer([pathOf('bare-express.cjs')]), await serve(database)];
  const receiver = await startServer([pathOf('receiver.cjs')]);
  const newAccount = () => connect(server.url).createAccount({ now: '2030-01-15' });

  const bareRate = (account) => load(bare.url, [recurCall(account)], 'OK', { duration: 1 });

  async function round() {
    const [writer, reader] = [await newAccount(), await newAccount()];
    await load(server.url, [recurCall(reader)], 'Subscription created.', { amount: BOOK_SIZE });
    const lookups = Array.from({ length: 100 }, (_, index) =>
      xmlCall(reader, 'GetRecurring', `<recurring_id>${1000 + index * 17}</recurring_id>`),
    );
    const works = {
      Recur: () => load(server.url, [recurCall(writer)], 'Subscription created.', SECONDS),
      GetRecurring: () => load(server.url, lookups, '<status>active', SECONDS),
      'GetRecurrings, 100 records': () =>
        load(server.url, [xmlCall(reader, 'GetRecurrings')], '<results>100<', SECONDS),
      'Payments in a clock move': () =>
        timed(() => reader.advance({ days: 365 })).then(({ ms, result }) => (result.payments / ms) * 1000),
      [NOTIFIED]: NOTIFIED in targets && (await openNotifiedBook(await newAccount(), server, receiver)),
    };
    // A shared machine's speed drifts, so the yardstick is measured on both sides of each work.
    const results = [];
    let before = await bareRate(writer);
    for (const name of Object.keys(targets)) {
      const [rate, after] = [await works[name](), await bareRate(writer)];
      results.push({ rate, bare: (before + after) / 2 });
      before = after;
    }
    return results;
  }

  await round(); // warms both servers up
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round());

  report('Bare Express route', median(rounds.flat().map(({ bare }) => bare)), { unit: '/s' });
  Object.entries(targets).forEach(([name, atLeast], index) => {
    const results = rounds.map((each) => each[index]);
    const shares = results.map(({ rate, bare }) => rate / bare);
    const range = `rounds from ${Math.min(...shares).toPrecision(2)} to ${Math.max(...shares).toPrecision(2)}`;
    report(name + suffix, median(shares), {
      unit: 'x',
      atLeast,
      from: `${perSecond(median(results.map(({ rate }) => rate)))}; ${range}`,
    });
  });
  await Promise.all([bare.stop(), server.stop(), receiver.stop()]);
}
