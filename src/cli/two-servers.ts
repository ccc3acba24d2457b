// What `cutover` and `verify` share.
import type { Command } from 'commander';
import type { SubscriptionResult, VerifyOptions } from '../migration/cutover/types.js';
import { legacyServerIn, withLegacyServer, type LegacyFlags } from './legacy-options.js';
import { jsonOption, option } from './options.js';
import { printTable } from './print.js';

const MAX_LISTED = 50;

export interface TwoServerFlags extends LegacyFlags {
  requests: string;
  to: string;
  toKey: string;
  now?: string;
  json?: boolean;
}

export const withTwoServers = (command: Command): Command =>
  withLegacyServer(command.requiredOption('--requests <file>', 'the requests.jsonl that "migrate" wrote'))
    .addOption(option('--to <url>', "the modern API's URL, ending in /v1").makeOptionMandatory())
    .addOption(option('--to-key <key>', 'your secret key there').makeOptionMandatory())
    .addOption(option('--now <time>', "the servers' time, if they are emulators with a moved clock"))
    .addOption(jsonOption());

export const toOptions = ({ requests, to, toKey, now, ...flags }: TwoServerFlags): VerifyOptions => ({
  ...legacyServerIn(flags),
  requests,
  to,
  to_key: toKey,
  now,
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
