import { join } from 'node:path';
import { connect } from 'receivepay-emulator';
import { load, median, perSecond, recurCall, report, timed, xmlCall } from './measure.mjs';
import { pathOf, serve, startServer } from './processes.mjs';

const ROUNDS = 5;
const SECONDS = { duration: 3 };
const BOOK_SIZE = 2_000;

const TARGETS = { Recur: 0.2, GetRecurring: 0.4, 'GetRecurrings, 100 records': 0.025, 'Payments in a clock move': 1 };

export async function throughput(folder) {
  const [bare, server] = [
    await startServer([pathOf('bare-express.cjs')]),
    await serve(join(folder, 'throughput.sqlite')),
  ];
  const newAccount = () => connect(server.url).createAccount({ now: '2030-01-15' });

  async function round() {
    const [writer, reader] = [await newAccount(), await newAccount()];
    await load(server.url, [recurCall(reader)], 'Subscription created.', { amount: BOOK_SIZE });
    const lookups = Array.from({ length: 100 }, (_, index) =>
      xmlCall(reader, 'GetRecurring', `<recurring_id>${1000 + index * 17}</recurring_id>`),
    );
    return {
      bare: await load(bare.url, [recurCall(writer)], 'OK', SECONDS),
      Recur: await load(server.url, [recurCall(writer)], 'Subscription created.', SECONDS),
      GetRecurring: await load(server.url, lookups, '<status>active', SECONDS),
      'GetRecurrings, 100 records': await load(
        server.url,
        [xmlCall(reader, 'GetRecurrings')],
        '<results>100<',
        SECONDS,
      ),
      'Payments in a clock move': await timed(() => reader.advance({ days: 365 })).then(
        ({ ms, result }) => (result.payments / ms) * 1000,
      ),
    };
  }

  // The first round only warms both servers up.
  const rounds = [];
  for (let count = 0; count <= ROUNDS; count++) rounds.push(await round());
  const medianOf = (figure) => median(rounds.slice(1).map(figure));

  report(
    'Bare Express route',
    medianOf((each) => each.bare),
    { unit: '/s' },
  );
  for (const [work, atLeast] of Object.entries(TARGETS)) {
    report(
      work,
      medianOf((each) => each[work] / each.bare),
      { unit: 'x', atLeast, from: perSecond(medianOf((each) => each[work])) },
    );
  }
  await Promise.all([bare.stop(), server.stop()]);
}
