import { Command } from 'commander';
import { verify } from '../library/cutover.js';
import type { VerifyResult } from '../migration/cutover/types.js';
import { UserError } from '../values/errors.js';
import { runJob } from './job.js';
import { printJson } from './print.js';
import { printOutcomes, toOptions, withTwoServers, type TwoServerFlags } from './two-servers.js';

const MAX_IDS = 20;

const ADVICE = {
  billed_twice: 'Cancel one side, and refund any period that was paid twice.',
  not_billed: 'If the customer has left, delete the line. If not, make the recurring charge or charge the period once.',
  differs: 'Mend the recurring charge. If the subscription has changed, delete the line and export it again.',
};

function print(result: VerifyResult): void {
  const { ok, counts, left_on_legacy: left } = result;
  printOutcomes(result, ADVICE, []);
  if (ok) console.log('Each request is billed once, as it asks.');
  if (counts.not_moved > 0)
    console.log(`The legacy server still bills ${counts.not_moved} of them. Next: receivepay cutover.`);
  if (left.length > 0) {
    const ids = left.slice(0, MAX_IDS).join(', ') + (left.length > MAX_IDS ? ', ...' : '');
    console.log(`The legacy server still bills ${left.length} with no request: ${ids}.`);
    console.log('Keep it running. To move those that are new, import and migrate again.');
  } else if (ok && counts.not_moved === 0) {
    console.log('The legacy server has no payment left to take. Next: run this again after the first payments.');
  }
}

async function run(flags: TwoServerFlags): Promise<void> {
  const result = await runJob((job) => verify({ ...toOptions(flags), ...job }));
  if (flags.json) printJson(result);
  else print(result);
  const { billed_twice, not_billed, differs } = result.counts;
  if (!result.ok)
    throw new UserError(
      `${billed_twice + not_billed + differs} of ${result.requests} requests are not billed as they ask.`,
    );
}

export const verifyCommand = (): Command =>
  withTwoServers(new Command('verify'))
    .description('check, by reading both servers, that each request is billed once and as it asks')
    .action(run);
