import { pick } from '../values/collections.js';
import { addDays, dayOf, DAY_MS } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { dayAt, isTimeZone, parseInstant, startOfDay, type Instant } from '../values/instant.js';
import { quote } from '../values/text.js';
import type { Account } from './account.js';

type Clock = Pick<
  Account,
  'clock_at' | 'clock_offset' | 'clock_held' | 'today' | 'today_ends_at' | 'run_unfinished' | 'last_event_at'
>;

/** A clock stays in this range, which leaves room for the longest interval before the calendar ends. */
export const isClockTime = (instant: Instant): boolean => instant >= 0 && instant < dayOf(9000, 1, 1) * DAY_MS;

/** A date, or a time without an offset, is local to the zone. */
export function readClockTime(field: string, text: string, zone: string): Instant {
  const instant = parseInstant(text, zone);
  if (instant !== undefined && isClockTime(instant)) return instant;
  throw new UserError(
    `${field}: expected a date or time from 1970 to 8999, such as 2030-01-15T09:00:00Z, received ${quote(text)}.`,
  );
}

export function checkTimeZone(field: string, name: string): void {
  if (!isTimeZone(name))
    throw new UserError(`${field}: expected an IANA name such as America/Chicago, received ${quote(name)}.`);
}

/** The only place where billing meets the real time. */
export const realTime = (): Instant => Date.now();

/** The clock's fields when it shows this instant. A change of zone is what sets `today` apart from the local date. */
export function clockShowing(
  instant: Instant,
  zone: string,
  today = dayAt(instant, zone),
): Pick<Clock, 'clock_at' | 'today' | 'today_ends_at'> {
  return { clock_at: instant, today, today_ends_at: startOfDay(addDays(today, 1), zone) };
}

/** A clock that stands at `now`, or follows real time without it. */
export const newClock = (now: Instant | null, zone: string): Clock => ({
  ...clockShowing(now ?? realTime(), zone),
  clock_offset: now === null ? 0 : null,
  clock_held: false,
  run_unfinished: false,
  last_event_at: null,
});

/** The same time and pace, for an account with no past of its own. */
export const clockOf = (other: Clock): Clock => ({
  ...pick(other, ['clock_at', 'clock_offset', 'clock_held', 'today', 'today_ends_at']),
  run_unfinished: false,
  last_event_at: null,
});

/**
 * Today stays today, and ends when it does in the new zone. Further west it so lasts longer, and is not billed twice.
 * Further east it may be over already, and the clock then has a daily run to catch up with.
 */
export function changeZone(account: Account, zone: string): void {
  Object.assign(account, { time_zone: zone }, clockShowing(account.clock_at, zone, account.today));
}

/** Where the clock should be. It never goes back, even if the machine's does. */
export const targetTime = (clock: Clock): Instant =>
  clock.clock_offset === null ? clock.clock_at : Math.max(clock.clock_at, realTime() + clock.clock_offset);

export const hasMissedMidnight = (clock: Clock): boolean => targetTime(clock) >= clock.today_ends_at;

/** Whether the clock has work to do before it may show the target time. */
export const isBehind = (clock: Clock): boolean => clock.clock_held || hasMissedMidnight(clock);

/** The account's time. It does not pass a midnight whose daily run is still to come. */
export function timeOn(clock: Clock): Instant {
  const target = targetTime(clock);
  return clock.clock_held || target >= clock.today_ends_at ? clock.clock_at : target;
}
