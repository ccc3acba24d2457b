import { AT_ONCE, eachAtOnce } from './at-once.js';
import { readLedger } from './ledger.js';
import { readRequests } from './requests-file.js';
import { withServers } from './servers.js';
import { tally } from './tally.js';
import { VERIFY_OUTCOMES, type VerifyOptions, type VerifyResult } from './types.js';
import { verdictOn } from './verdict.js';

/** Checks anybody's cutover, by reading both servers. A record that cannot be read fails the whole run. */
export async function verify(options: VerifyOptions): Promise<VerifyResult> {
  const { signal, onProgress } = options;
  const requests = await readRequests(options.requests);

  return withServers(options, async (servers) => {
    const results: VerifyResult['subscriptions'] = [];
    const accountedFor = new Set<number>();
    await eachAtOnce(
      requests,
      AT_ONCE,
      async (request) => {
        const ledger = await readLedger(servers, request);
        for (const { id } of ledger.line) accountedFor.add(id);
        results.push({ recurring_id: request.id, ...verdictOn(ledger, servers) });
        onProgress?.(`Checked ${results.length} of ${requests.length} requests`);
      },
      () => signal?.aborted === true,
    );
    signal?.throwIfAborted();

    onProgress?.('Looking for subscriptions that have no request');
    const left_on_legacy = await servers.legacy.billedBesides(accountedFor);
    const { subscriptions, ...summary } = tally(VERIFY_OUTCOMES, requests.length, results);
    return { ...summary, left_on_legacy, subscriptions };
  });
}
