import type { SubscriptionResult } from './types.js';

/** @param outcomes Whether each is a good one. */
export function tally<Outcome extends string>(
  outcomes: Record<Outcome, boolean>,
  requests: number,
  results: SubscriptionResult<Outcome>[],
) {
  const counts = Object.fromEntries(Object.keys(outcomes).map((outcome) => [outcome, 0])) as Record<Outcome, number>;
  for (const { outcome } of results) counts[outcome]++;
  const rank = ({ urgent, outcome }: SubscriptionResult<Outcome>) => (urgent ? 0 : outcomes[outcome] ? 2 : 1);
  return {
    ok: results.length === requests && results.every(({ outcome }) => outcomes[outcome]),
    requests,
    counts,
    subscriptions: results.toSorted((a, b) => rank(a) - rank(b) || a.recurring_id - b.recurring_id),
  };
}
