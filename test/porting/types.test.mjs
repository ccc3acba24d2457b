import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../support/databases.mjs';
import { ROOT, run } from '../support/processes.mjs';
import { itAtLength } from '../support/repeats.mjs';

const PROGRAM = `
  import { EmulatorError, type Account, type ModernReply } from 'receivepay-emulator';

  export async function port(old: Account, shop: Account, error: unknown, released: EmulatorError) {
    const method = { type: 'card', number: '4242424242424242', exp_month: 12, exp_year: 2035 } as const;
    const recur = { interval_unit: 'DAY', interval_delay: 30 } as const;
    const charge: ModernReply<'POST', '/charges'> = await shop.modern('POST', '/charges', { amount: 999, method, recur });
    const id = charge.recurring_charge_id ?? '';
    const next: string | undefined = (await shop.modern('GET', \`/recurring/charges/\${id}\`)).next_payment;
    const page = await shop.modern('GET', \`/recurring/charges/\${id}/occurrences\`, { page_size: 5 });
    const due: string[] = page.results.map((occurrence) => occurrence.due_date);
    const count: number = (await shop.modern('GET', '/transactions?q=Ada')).total_entries;
    await shop.modern('PATCH', \`/recurring/charges/\${id}\`, { schedule: { end: null } });
    await shop.modern('POST', \`/recurring/charges/\${id}/cancel\`);
    // @ts-expect-error A charge needs its fields
    await shop.modern('POST', '/charges');
    // @ts-expect-error There is no such unit
    await shop.modern('POST', '/charges', { amount: 1, method, recur: { ...recur, interval_unit: 'YEAR' } });
    // @ts-expect-error There is no such route
    await shop.modern('GET', '/subscriptions');
    // @ts-expect-error A charge has no schedule
    charge.schedule;

    for (const { method, path, body } of (await old.translate('CancelRecurring', { recurring_id: 1 })).requests)
      await shop.modern(method, path, body);
    // @ts-expect-error There is no such cause
    await old.compare(shop, { ignore: ['months'] });

    const legacyCode: number | undefined = released.code;
    if (error instanceof EmulatorError) {
      const caught: number | undefined = error.code;
      return [caught, error.code === 'card_declined'];
    }
    return [next, due, count, legacyCode];
  }`;

describe("The library's types for porting", () => {
  itAtLength('check each /v1 call by its route, in a strict project with no other types', async () => {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/receivepay-emulator'));
    writeFileSync(join(cwd, 'port.mts'), PROGRAM);
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

    const result = await run(process.execPath, [tsc, '--strict', '--noEmit', '--module', 'node16', 'port.mts'], {
      cwd,
    });

    expect(result).to.deep.equal({ code: 0, stdout: '', stderr: '' });
  });
});
