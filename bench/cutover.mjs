import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'receivepay-emulator';
import { load, pair, recurCall, report } from './measure.mjs';
import { command, serve } from './processes.mjs';

const SIZES = (process.env.RECEIVEPAY_BENCH_SIZES ?? '10000,100000').split(',').map(Number);
const now = '2030-01-01';

/** Takes one book through the runbook. One server plays both sides. */
async function moveBook(folder, size) {
  const [database, copy, out] = ['sides.sqlite', 'copy.sqlite', 'out'].map((name) => join(folder, `${size}-${name}`));
  const server = await serve(database);
  const emulator = connect(server.url);
  const [old, target] = [await emulator.createAccount({ now }), await emulator.createAccount({ now })];
  const bodies = Array.from({ length: 30 }, (_, index) => recurCall(old, index + 1));
  await load(server.url, bodies, 'Subscription created.', { amount: size });
  await Promise.all([old.advance({ days: 30 }), target.advance({ days: 30 })]);

  const from = ['--from', old.urls.legacy, '--api-id', old.api_id, '--secret-key', old.secret_key];
  from.push('--now', (await old.state()).now);
  const imported = await command(['import', ...from, '--database', copy]);
  const migrated = await command(['migrate', '--account', `${imported.client_id}`, '--out', out, '--database', copy]);

  const card = await target.modern('POST', '/cards', { number: '4242424242424242', exp_month: 12, exp_year: 2099 });
  const methods = join(out, 'cards.csv');
  writeFileSync(methods, readFileSync(methods, 'utf8').replaceAll(',\r\n', `,${card.id}\r\n`));
  const both = [...from, '--to', target.urls.modern, '--to-key', target.secret_key];
  both.push('--requests', join(out, 'requests.jsonl'));
  const moved = await command(['cutover', ...both, '--methods', methods, '--execute']);
  const verified = await command(['verify', ...both]);
  await server.stop();

  if (moved.counts.moved !== size || verified.counts.moved !== size) throw new Error(`Not all of ${size} were moved.`);
  return { import: imported, migrate: migrated, cutover: moved, verify: verified };
}

export async function cutover(folder) {
  const [small, large] = [await moveBook(folder, SIZES[0]), await moveBook(folder, SIZES[1])];
  const range = SIZES.map((size) => size.toLocaleString('en-US')).join(' to ');
  for (const step of Object.keys(large)) {
    const [few, many] = [small[step].seconds, large[step].seconds];
    report(`Time to ${step}, ${range} (linear is ${SIZES[1] / SIZES[0]})`, many / few, {
      unit: 'x',
      from: pair(few, many, 's'),
    });
    report('  its peak memory', large[step].peakMb, { unit: 'MB', atMost: 512 });
  }
}
