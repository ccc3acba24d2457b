import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { SQLITE } from '../support/databases.mjs';
import { ROOT, run } from '../support/processes.mjs';
import { startReceiver } from '../support/receiver.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { request, sharedEmulator } from '../support/shop.mjs';

describe('A client generated from /openapi.json', () => {
  let cwd;
  before(() => (cwd = mkdtempSync(join(tmpdir(), 'receivepay-client-'))));
  after(() => rmSync(cwd, { recursive: true }));

  async function expectToPass(script, ...args) {
    const { code, stdout, stderr } = await run(process.execPath, [`${ROOT}node_modules/${script}`, ...args], { cwd });
    expect(code, stdout + stderr).to.equal(0);
  }

  itAtLength('compiles in strict mode, and bills', async () => {
    const [emulator, receiver] = await Promise.all([sharedEmulator(SQLITE), startReceiver()]);
    writeFileSync(join(cwd, 'openapi.json'), (await request(`${emulator.url}/openapi.json`)).text);
    copyFileSync(new URL('generated-client/client.mts', import.meta.url), join(cwd, 'client.mts'));
    symlinkSync(`${ROOT}node_modules`, join(cwd, 'node_modules'), 'junction');

    // A .ts file, because the compiler is told to skip the .d.ts files of libraries.
    await expectToPass('openapi-typescript/bin/cli.js', 'openapi.json', '--output', 'schema.ts');
    await expectToPass('typescript/bin/tsc', '--strict', '--skipLibCheck', '--module', 'nodenext', 'client.mts');
    const client = await import(pathToFileURL(join(cwd, 'client.mjs')));

    expect(await client.run(emulator.url, receiver.url)).to.deep.equal({
      amount: 2000,
      refusal: 'not_authorized',
      payments: 1,
      firstSent: 'delivered',
    });
    expect(receiver.posts.flatMap(({ fields }) => client.lineFor(fields) ?? [])).to.deep.equal([
      'paid for 2030-01-15',
      'order 18 failed: not_authorized_country_denied',
      'order 17 failed: settlement_failed',
      'paid for 2030-02-15',
    ]);
  });
});
