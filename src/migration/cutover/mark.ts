// `cutover` keeps no state. What it must know later, it writes into the `data` of the recurring charges that it makes.
import { digestOf } from '../../accounts/keys.js';
import { HOUR_MS } from '../../values/day.js';
import { dayAt, formatUtc, type Instant } from '../../values/instant.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import type { LegacySubscription } from './legacy-side.js';

/** Two legacy accounts may use the same `recurring_id`, so the mark says which one it came from. */
export const markFor = (api_id: string) => ({ cutover_from: digestOf(api_id).slice(0, 16) });
export type Mark = ReturnType<typeof markFor>;

export const bears = (mark: Mark, { data }: RecurringCharge): boolean => data.cutover_from === mark.cutover_from;

/** For a run that is about to cancel a subscription which an earlier one left half moved. */
export const resumedData = ({ data }: RecurringCharge, now: Instant) => ({ ...data, cutover_resumed: formatUtc(now) });

/** The legacy server does not say who cancelled. On a day when no run touched the recurring charge, it was not `cutover`. */
export function endedUnattended(
  { endedOn }: Pick<LegacySubscription, 'endedOn'>,
  { created, data, status, isCancelled }: RecurringCharge,
  zone: string,
): boolean {
  // One that has run its course takes no note of a later run.
  if (status !== 'ACTIVE' && !isCancelled) return false;
  const touched = Math.max(created, Date.parse(String(data.cutover_resumed)) || 0);
  return endedOn !== undefined && endedOn > dayAt(touched + HOUR_MS, zone);
}
