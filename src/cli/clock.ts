import { Command, Option } from 'commander';
import { pick } from '../values/collections.js';
import { wholeNumber } from './options.js';
import { printRecord } from './print.js';
import { accountOption, clientFor, findAccount, withRemoteOptions, type RemoteFlags } from './remote.js';

async function clock({
  account: id,
  days,
  months,
  to,
  ...flags
}: RemoteFlags & { account: string; days?: number; months?: number; to?: string }): Promise<void> {
  const client = clientFor(flags);
  const account = await findAccount(client, id);
  if ((days ?? months ?? to) === undefined)
    return printRecord(pick(account, ['now', 'today', 'time_zone', 'real_time']), flags);
  printRecord(await client.control('POST', `/${account.client_id}/clock`, { days, months, to }), flags);
}

export const clockCommand = (): Command =>
  withRemoteOptions(
    new Command('clock')
      .description("show an account's clock, or move it")
      .addOption(accountOption())
      .addOption(
        new Option('--days <count>', 'move this many days; 0 only waits for deliveries')
          .argParser(wholeNumber(0, 36_500))
          .conflicts('to'),
      )
      .addOption(
        new Option('--months <count>', 'move this many calendar months')
          .argParser(wholeNumber(0, 1200))
          .conflicts(['days', 'to']),
      )
      .option('--to <time>', 'move to this date or time'),
  ).action(clock);
