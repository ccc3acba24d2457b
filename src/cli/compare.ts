import { Command } from 'commander';
import type { Comparison } from '../library/porting-types.js';
import { CAUSE_NAMES } from '../migration/compare/cause-names.js';
import { wholeNumber } from './options.js';
import { printJson, printable } from './print.js';
import { clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

const addToList = (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((name) => name.trim())];

async function compare(oldId: string, newId: string, flags: RemoteFlags & { days?: number; ignore?: string[] }) {
  const client = clientFor(flags);
  const [old, ported] = [await findAccount(client, oldId), await findAccount(client, newId)];
  const body = { ported: ported.client_id, days: flags.days, ignore: flags.ignore };
  const comparison = await client.control<Comparison>('POST', `/${old.client_id}/compare`, body);
  if (flags.json) printJson(comparison);
  else {
    const [verdict = ''] = comparison.message.split('\n');
    const lines = [verdict, ...comparison.differences.map(({ message }) => `- ${message}`)];
    console.log(lines.map(printable).join('\n'));
  }
  if (!comparison.equal) process.exitCode = 1;
}

export const compareCommand = (): Command =>
  withRemoteOptions(
    new Command('compare')
      .description('say whether two accounts bill the same people the same money; exits with 1 on a difference')
      .argument('<old>', 'the client_id or api_id of the account that the old code ran on')
      .argument('<new>', 'the same for the port')
      .option('--days <count>', 'how far ahead to look (default: 1100)', wholeNumber(0, 36_500))
      .option('--ignore <causes>', `the causes that you accept, of ${CAUSE_NAMES.join(', ')}`, addToList),
  ).action(compare);
