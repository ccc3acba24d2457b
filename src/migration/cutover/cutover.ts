import { UserError } from '../../values/errors.js';
import { AT_ONCE, eachAtOnce } from './at-once.js';
import { countingCancelNotices } from './cancel-notices.js';
import { readMethods } from './methods-file.js';
import { Move } from './move.js';
import { readRequests } from './requests-file.js';
import { withServers } from './servers.js';
import { tally } from './tally.js';
import { CUTOVER_OUTCOMES, type CutoverOptions, type CutoverResult } from './types.js';

const MAX_FAILURES_IN_A_ROW = 5;

/** Moves each request's subscription to the modern server. A signal ends the run between moves, never within one. */
export async function cutover(options: CutoverOptions): Promise<CutoverResult> {
  const { limit = Infinity, signal, onProgress } = options;
  const execute = options.execute === true;
  if (limit !== Infinity && !(Number.isInteger(limit) && limit > 0))
    throw new UserError(`limit: expected a whole number from 1, received ${limit}.`);
  const requests = await readRequests(options.requests);
  const methods = await readMethods(options.methods, requests);

  return withServers(options, async (servers) => {
    const notices = await countingCancelNotices(servers.legacy.client);
    const results: CutoverResult['subscriptions'] = [];
    let [moves, failuresInARow] = [0, 0];
    let stopped_by: CutoverResult['stopped_by'] = null;

    const shouldStop = () => {
      if (signal?.aborted) stopped_by ??= 'interruption';
      if (failuresInARow >= MAX_FAILURES_IN_A_ROW) stopped_by ??= 'failures';
      if (moves >= limit) stopped_by ??= 'limit';
      return stopped_by !== null;
    };
    await eachAtOnce(
      requests,
      limit === Infinity ? AT_ONCE : 1,
      async (request) => {
        const move = new Move(servers, request, { method: methods.get(request.id), execute });
        const result = await move.run();
        results.push(result);
        if (move.cancelled) notices.add(move.cancelled);
        if (result.outcome === 'moved' || result.outcome === 'would_move' || (move.hasFailed && result.urgent)) moves++;
        failuresInARow = move.hasFailed ? failuresInARow + 1 : 0;
        onProgress?.(`${execute ? 'Worked through' : 'Checked'} ${results.length} of ${requests.length} requests`);
      },
      shouldStop,
    );

    const { subscriptions, ...summary } = tally(CUTOVER_OUTCOMES, requests.length, results);
    const not_reached = requests.length - results.length;
    return { ...summary, executed: execute, not_reached, stopped_by, cancel_notices: notices.counts, subscriptions };
  });
}
