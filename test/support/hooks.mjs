import fc from 'fast-check';
import { startEmulator } from '../../dist/src/index.js';
import { MYSQL_URL, removeScratch } from './databases.mjs';
import { killServers } from './processes.mjs';
import { closeReceivers } from './receiver.mjs';
import { closeSharedEmulators } from './shop.mjs';
import { missingTools } from './tools.mjs';

fc.configureGlobal({ seed: Number(process.env.RECEIVEPAY_TEST_SEED ?? 20300115) });

async function clearUp() {
  await closeSharedEmulators();
  await removeScratch();
  if (missingTools.size > 0) console.log(`Some tests were skipped for lack of: ${[...missingTools].join(', ')}.`);
  missingTools.clear();
}

let keeper;

/**
 * The library ends its thread after three idle seconds, and a new one would load and compile the server again. An
 * emulator that is never closed prevents that. It is for parallel workers only, since mocha ends those itself.
 */
async function keepThreadWarm() {
  if (process.env.MOCHA_WORKER_ID !== undefined) keeper ??= await startEmulator();
}

/** When files run in parallel, `afterAll` follows each of them. */
export const mochaHooks = {
  beforeAll: [keepThreadWarm],
  afterEach: [closeReceivers, killServers],
  afterAll: [clearUp],
};

export function mochaGlobalTeardown() {
  if (!MYSQL_URL)
    console.log('MariaDB was not tested. To include it, set RECEIVEPAY_TEST_MYSQL=mysql://root@127.0.0.1/test.');
}
