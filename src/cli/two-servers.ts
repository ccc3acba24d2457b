// What `cutover` and `verify` share.
import type { Command } from 'commander';
import type { SubscriptionResult, VerifyOptions } from '../migration/cutover/types.js';
import { jsonOption, option } from './options.js';
import { printTable } from './print.js';

const MAX_LISTED = 50;

export interface TwoServerFlags {
  requests: string;
  from: string;
  apiId: string;
  secretKey: string;
  to: string;
  toKey: string;
  now?: string;
  timeZone: string;
  clientTimezone?: string;
  json?: boolean;
}

export const withTwoServers = (command: Command): Command =>
  command
    .requiredOption('--requests <file>', 'the requests.jsonl that "migrate" wrote')
    .addOption(option('--from <url>', 'the URL that your legacy client posts to').makeOptionMandatory())
    .addOption(option('--api-id <id>', 'your api_id there').makeOptionMandatory())
    .addOption(option('--secret-key <key>', 'your secret_key there').makeOptionMandatory())
    .addOption(option('--to <url>', "the modern API's URL, ending in /v1").makeOptionMandatory())
    .addOption(option('--to-key <key>', 'your secret key there').makeOptionMandatory())
    .addOption(option('--now <time>', "the servers' time, if they are emulators with a moved clock"))
    .addOption(option('--time-zone <zone>', "the legacy server's IANA time zone").default('UTC'))
    .addOption(option('--client-timezone <code>', 'such as UM5, if the legacy dates leave it in doubt'))
    .addOption(jsonOption());

export const toOptions = (flags: TwoServerFlags): VerifyOptions => ({
  requests: flags.requests,
  from: flags.from,
  api_id: flags.apiId,
  secret_key: flags.secretKey,
  to: flags.to,
  to_key: flags.toKey,
  now: flags.now,
  time_zone: flags.timeZone,
  client_timezone: flags.clientTimezone,
});

function printList(title: string, results: SubscriptionResult<string>[], most: number): void {
  if (results.length === 0) return;
  console.log(title);
  printTable(results.slice(0, most).map(({ recurring_id, outcome, detail }) => [`  ${recurring_id}`, outcome, detail]));
  if (results.length > most) console.log(`  and ${results.length - most} more, which --json lists.`);
  console.log();
}

/** The subscriptions that need attention, the counts, and what to do about each outcome that came up. */
export function printOutcomes<Outcome extends string>(
  result: { requests: number; counts: Record<Outcome, number>; subscriptions: SubscriptionResult<Outcome>[] },
  advice: Partial<Record<Outcome, string>>,
  more: [string, number, string][],
): void {
  const described = result.subscriptions.filter(({ detail }) => detail);
  printList(
    'Urgent, since these customers can be charged wrongly:',
    described.filter(({ urgent }) => urgent),
    Infinity,
  );
  const [bad, good] = [true, false].map((isBad) =>
    described.filter((each) => !each.urgent && each.outcome in advice === isBad),
  );
  printList('These need attention:', bad ?? [], MAX_LISTED);
  printList('Worth knowing:', good ?? [], MAX_LISTED);

  const counts = (Object.entries(result.counts) as [Outcome, number][]).map(([name, count]) => [
    name,
    count,
    advice[name] ?? '',
  ]);
  printTable([['requests', result.requests, ''], ...[...counts, ...more].filter(([, count]) => count !== 0)]);
  console.log();
}
