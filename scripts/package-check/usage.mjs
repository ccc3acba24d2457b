import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const PROGRAM = `
  import { startEmulator, type Account } from 'receivepay-emulator';

  async function main(): Promise<void> {
    const emulator = await startEmulator();
    const shop: Account = await emulator.createAccount({ now: '2030-01-15' });
    const credit_card = { card_num: '4242424242424242', name: 'Ada Tester', exp_month: 12, exp_year: 2035 };
    const { recurring_id } = await shop.call('Recur', { amount: '9.99', credit_card, recur: { interval: 30 } });
    await shop.advance({ days: 30 });
    const sale = await shop.attempt('Charge', { amount: '1.00', credit_card });
    // @ts-expect-error A decline has no ID
    await shop.call('GetCharge', { charge_id: sale.charge_id });
    if (!sale.declined) await shop.call('GetCharge', { charge_id: sale.charge_id });
    // @ts-expect-error GetRecurring needs its ID
    await shop.call('GetRecurring', {}).catch(() => undefined);
    const { proven } = await shop.migrate({ out: 'migration' });
    console.log((await shop.call('GetRecurring', { recurring_id })).recurring.last_charge_date, proven);
    await emulator.close();
  }
  void main();`;

export async function usage(project) {
  project.write('main.mts', PROGRAM).write('main.cts', PROGRAM);
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  project.run(process.execPath, [tsc, '--strict', '--module', 'node16', 'main.mts', 'main.cts']);
  for (const file of ['main.mjs', 'main.cjs']) assert.equal(project.run(process.execPath, [file]), '2030-02-14 true\n');

  await project.serving('npx', ['--no', 'receivepay', 'serve', '--port', '0'], async (url, banner) => {
    const textAt = async (path) => (await fetch(new URL(path, url))).text();

    assert.match(project.run('sh', ['-c', `${/curl .*/.exec(banner)[0]} -sS`]), /Subscription created/);
    const move = project.run('npx', ['--no', 'receivepay', 'clock', '--days', '30', '--json', '--url', url]);
    assert.equal(JSON.parse(move).payments, 1);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await textAt('/'));
    assert.match(await textAt(script), /^import /m);
  });
  assert.match(project.run('npx', ['receivepay', 'exec', '--', 'receivepay', 'call', 'GetPlans', '--json']), /Monthly/);
  console.log('The package works from TypeScript, ESM, CommonJS and npx.');
}
