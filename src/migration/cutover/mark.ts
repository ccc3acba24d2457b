// `cutover` keeps no state. What it must know later, it writes into the `data` of the recurring charges that it makes.
import { digestOf } from '../../accounts/keys.js';
import { HOUR_MS } from '../../values/day.js';
import { dayAt, formatUtc, type Instant } from '../../values/instant.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import type { LegacySubscription } from './legacy-side.js';
import type { Request } from './requests-file.js';

/** Two legacy accounts may use the same `recurring_id`, so the mark says which one it came from. */
export const markFor = (api_id: string) => ({ cutover_from: digestOf(api_id).slice(0, 16) });
export type Mark = ReturnType<typeof markFor>;

export const bears = (mark: Mark, { data }: RecurringCharge): boolean => data.cutover_from === mark.cutover_from;

/** A subscription that changes is exported again, so the data also says which request it was made from. */
export const dataFor = (mark: Mark, { json }: Request) => ({ ...mark, cutover_request: digestOf(json).slice(0, 16) });

export const isFromOtherExport = (recurringCharge: RecurringCharge, mark: Mark, request: Request): boolean =>
  bears(mark, recurringCharge) && recurringCharge.data.cutover_request !== dataFor(mark, request).cutover_request;

export const FROM_OTHER_EXPORT = 'It was moved from another export: verify it with that file, and delete this line.';

/** For a run that is about to cancel a subscription which an earlier one left half moved. */
export const resumedData = ({ data }: RecurringCharge, mark: Mark, request: Request, now: Instant) => ({
  ...data,
  ...dataFor(mark, request),
  cutover_resumed: formatUtc(now),
});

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
