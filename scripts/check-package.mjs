// Installs the package outside the checkout, and uses it as a project would.
// With no argument it packs a tarball; `node scripts/check-package.mjs git+file://$PWD` tries a git URL.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const project = mkdtempSync(join(tmpdir(), 'receivepay-package-'));
process.on('exit', () => rmSync(project, { recursive: true, force: true }));

const run = (command, args, cwd = project) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const write = (name, text) => writeFileSync(join(project, name), text);
const pack = () => join(project, run('npm', ['pack', '--silent', '--pack-destination', project], '.').trim());

write('package.json', '{ "private": true }');
run('npm', ['install', '--prefer-offline', '--loglevel=error', process.argv[2] ?? pack()]);

const program = `
  import { startEmulator, type Account } from 'receivepay-emulator';

  async function main(): Promise<void> {
    const emulator = await startEmulator();
    const shop: Account = await emulator.createAccount({ now: '2030-01-15' });
    const credit_card = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2035 };
    const { recurring_id } = await shop.call('Recur', { amount: '9.99', credit_card, recur: { interval: 30 } });
    await shop.advance({ days: 30 });
    // @ts-expect-error GetRecurring needs its ID
    await shop.call('GetRecurring', {}).catch(() => undefined);
    const { proven } = await shop.migrate({ out: 'migration' });
    console.log((await shop.call('GetRecurring', { recurring_id })).recurring.last_charge_date, proven);
    await emulator.close();
  }
  void main();`;
write('main.mts', program);
write('main.cts', program);
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--strict', '--module', 'node16', 'main.mts', 'main.cts'], {
  cwd: project,
  stdio: 'inherit',
});
for (const file of ['main.mjs', 'main.cjs']) assert.equal(run(process.execPath, [file]), '2030-02-14 true\n');

// In a process group of its own, because npx does not pass every signal on.
const server = spawn('npx', ['--no', 'receivepay', 'serve', '--port', '0'], {
  cwd: project,
  detached: true,
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const banner = String(await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) }));
  const [, url] = /listening on (\S+)/.exec(banner);
  const textAt = async (path) => (await fetch(new URL(path, url))).text();

  assert.match(run('sh', ['-c', `${/curl .*/.exec(banner)[0]} -sS`]), /Subscription created/);
  assert.equal(
    JSON.parse(run('npx', ['--no', 'receivepay', 'clock', '--days', '30', '--json', '--url', url])).payments,
    1,
  );
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await textAt('/'));
  assert.match(await textAt(script), /^import /m);
} finally {
  process.kill(-server.pid, 'SIGTERM');
  await once(server, 'close');
}
console.log('The package installs, and works from ESM, CommonJS and npx.');
