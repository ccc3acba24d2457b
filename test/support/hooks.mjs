import fc from 'fast-check';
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

/** When files run in parallel, `afterAll` follows each of them. */
export const mochaHooks = { afterEach: [closeReceivers, killServers], afterAll: [clearUp] };

export function mochaGlobalTeardown() {
  if (!MYSQL_URL)
    console.log('MariaDB was not tested. To include it, set RECEIVEPAY_TEST_MYSQL=mysql://root@127.0.0.1/test.');
}
