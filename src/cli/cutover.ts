import { Command } from 'commander';
import { cutover } from '../library/cutover.js';
import type { CutoverResult } from '../migration/cutover/types.js';
import { UserError } from '../values/errors.js';
import { runJob } from './job.js';
import { wholeNumber } from './options.js';
import { printJson } from './print.js';
import { printOutcomes, toOptions, withTwoServers, type TwoServerFlags } from './two-servers.js';

interface Flags extends TwoServerFlags {
  methods: string;
  execute?: boolean;
  limit?: number;
}

const ADVICE = {
  no_method: 'Put the ID of a saved card in the methods file.',
  wrong_card: 'Mend the methods file.',
  changed: 'Mend or cancel any recurring charge named above. Delete the line, and import and migrate again.',
  due: 'Run this again once the legacy server has taken the payment.',
  conflict: 'Check that --to is the right account. If it is, cancel the other recurring charge or delete the line.',
  refused: 'Mend the cause, and run this again.',
};

const STOPS = {
  limit: 'It stopped at --limit. Run it again for the rest.',
  failures: 'It stopped after several failures in a row. Run it again soon, to finish any that are half moved.',
  interruption: 'It was interrupted. Run it again for the rest.',
};

function print(result: CutoverResult): void {
  const { executed, not_reached, stopped_by, cancel_notices, counts } = result;
  printOutcomes(result, ADVICE, [['not reached', not_reached, stopped_by ? STOPS[stopped_by] : '']]);

  const { notifications, emails } = cancel_notices;
  if (counts.moved + counts.would_move > 0) {
    console.log(
      `The cancellations ${executed ? 'have' : 'would'} set off recurring_cancel notifications: ${notifications}, ` +
        `and emails: ${emails ?? 'not known'}.${notifications > 0 ? ' The old site may lock those members out.' : ''}`,
    );
  }
  if (executed) console.log('Next: receivepay verify, with the same --requests and servers.');
  else
    console.log(
      `Nothing was changed. Next: ${counts.would_move > 0 ? 'add --execute, at first with --limit 3.' : result.ok ? 'receivepay verify.' : 'see above.'}`,
    );
}

async function run({ methods, execute, limit, ...flags }: Flags): Promise<void> {
  const result = await runJob((job) => cutover({ ...toOptions(flags), methods, execute, limit, ...job }));
  if (flags.json) printJson(result);
  else print(result);
  if (result.ok) return;
  const { moved, already_moved, would_move } = result.counts;
  const left = result.requests - moved - already_moved - would_move;
  throw new UserError(
    `${left} of ${result.requests} requests ${result.executed ? 'are not moved' : 'would not be moved'}.`,
  );
}

export const cutoverCommand = (): Command =>
  withTwoServers(new Command('cutover'))
    .description('move subscriptions from a legacy server to a modern one; only reads, without --execute')
    .requiredOption('--methods <file>', 'cards.csv, with the IDs of saved cards in its method column')
    // No variable stands in for this one: a live system is changed only by a command that says so.
    .option('--execute', 'create the recurring charges, and cancel the legacy subscriptions')
    .option('--limit <count>', 'stop after this many moves', wholeNumber(1, 1_000_000_000))
    .action(run);
