import type { Plan, Subscription } from '../subscriptions/tables.js';
import { LAST_DAY } from '../values/day.js';

/** An `early` end was asked for, or a card's expiry set it. The legacy API does not show which. */
export type EndKind = 'none' | 'plan' | 'default' | 'early';

/** What explains a subscription's `end_date`, as far as the legacy API shows. */
export function endKindOf(
  { created_on, start_date, end_date }: Pick<Subscription, 'created_on' | 'start_date' | 'end_date'>,
  interval: number,
  plan: Plan | undefined,
  openEndedDays: number,
): EndKind {
  if (end_date >= LAST_DAY) return 'none';
  // Two yearly instalments are as long as the default, and must not be taken for it.
  if (plan?.occurrences && [interval, plan.interval].some((days) => start_date + plan.occurrences * days === end_date))
    return 'plan';
  // After UpdateCreditCard the default counts from the day of the change.
  return [start_date, created_on].some((day) => day + openEndedDays === end_date) ? 'default' : 'early';
}
