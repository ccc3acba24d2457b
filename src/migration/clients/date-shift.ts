// The real server adds the client's `timezone` to every time that it shows, and still writes its own offset. A
// subscription's dates are stored as midnights, so their time of day gives the shift away.
import type { Tree } from '../../api/legacy/wire/tree.js';
import { CLIENT_TIMEZONES, shiftOf, type ClientTimezone } from '../../values/client-timezone.js';
import { DAY_MS, HOUR_MS, parseDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import { dayAt, formatWithOffset, parseInstant, startOfDay, type Instant } from '../../values/instant.js';
import { textIn } from './legacy-reply.js';

export interface DateShift {
  /** What the server added. */
  ms: number;
  /** The zone in which the server runs its days. */
  zone: string;
}

const MIDNIGHTS = ['date_created', 'start_date', 'end_date', 'next_charge_date', 'last_charge_date'];
const TIMESTAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$/;

/** `clock` is the reading without its offset. The `receivepay` dialect writes no timestamps, and shifts nothing. */
function readTimestamp(text: string): { instant: Instant; clock: number } | undefined {
  const instant = TIMESTAMP.test(text) && parseDay(text.slice(0, 10)) !== undefined ? Date.parse(text) : NaN;
  return Number.isNaN(instant) ? undefined : { instant, clock: Date.parse(`${text.slice(0, 19)}Z`) };
}

/** `undefined` if the text, with the shift undone, is not the start of a day. */
function midnightIn(text: string, { ms, zone }: DateShift): Day | undefined {
  const timestamp = readTimestamp(text);
  if (!timestamp) return undefined;
  if ((timestamp.clock - ms) % DAY_MS === 0) return ((timestamp.clock - ms) / DAY_MS) as Day;
  // Summer time may have begun or ended within the shift.
  const day = dayAt(timestamp.instant - ms, zone);
  return formatWithOffset(startOfDay(day, zone) + ms, zone) === text ? day : undefined;
}

/** The true day of a date or a timestamp. */
export function readDay(text: string, shift: DateShift): Day | undefined {
  const timestamp = readTimestamp(text);
  if (!timestamp) return parseDay(text.slice(0, 10));
  return midnightIn(text, shift) ?? (Math.floor((timestamp.clock - shift.ms) / DAY_MS) as Day);
}

/** The true instant of a timestamp. A time with no offset is local to the server. */
export function readInstant(text: string, { ms, zone }: DateShift): Instant | undefined {
  const timestamp = readTimestamp(text);
  return timestamp ? timestamp.instant - ms : parseInstant(text, zone);
}

const datesOf = (subscription: Tree, shift: DateShift) =>
  ['date_created', 'last_charge_date'].map((name) => readDay(textIn(subscription, name), shift));

/** Recur stores its own payment's day already shifted, so west of the server that day reads as the one before. */
export function readLastChargeDay(subscription: Tree, shift: DateShift): Day | undefined {
  const [created, last] = datesOf(subscription, shift);
  return created !== undefined && last === created - 1 ? created : last;
}

const timestampsIn = (subscription: Tree) => MIDNIGHTS.filter((name) => readTimestamp(textIn(subscription, name)));

/** The first of a subscription's dates that the shift does not explain, such as `end_date 2030-01-15T03:00:00+00:00`. */
export function misfitIn(subscription: Tree, shift: DateShift): string | undefined {
  const name = timestampsIn(subscription).find((each) => midnightIn(textIn(subscription, each), shift) === undefined);
  return name && `${name} ${textIn(subscription, name)}`;
}

const shiftsFitting = (subscriptions: Tree[], zone: string): ClientTimezone[] =>
  CLIENT_TIMEZONES.filter((code) => subscriptions.every((each) => !misfitIn(each, { ms: shiftOf(code), zone })));

/** The offset that a subscription's dates carry, if the zone would write another for each of them. */
export function foreignOffsetIn(subscription: Tree, zone: string): string | undefined {
  const texts = timestampsIn(subscription).map((name) => textIn(subscription, name));
  const fits = (text: string) => formatWithOffset(Date.parse(text), zone).endsWith(text.slice(19));
  return texts.some(fits) ? undefined : texts[0]?.slice(19);
}

export const unsettledShift = (why: string): UserError =>
  new UserError(
    `The legacy server shifts its dates by the client's timezone, and ${why}. ` +
      'Name the timezone that its control panel shows with --client-timezone (client_timezone), such as UM5 for UTC-5.',
    422,
  );

/** Only a server in UTC has been recorded. On another, the shift might count from that server's own standard time. */
function shiftsMeantBy(code: ClientTimezone, timestamps: string[]): number[] {
  const offsets = timestamps.flatMap((text) => readTimestamp(text) ?? []).map(({ clock, instant }) => clock - instant);
  const standard = offsets.filter((offset) => offset !== 0).flatMap((offset) => [offset, offset - HOUR_MS]);
  return [...new Set([0, ...standard])].map((offset) => shiftOf(code) - offset);
}

/** Midnights cannot tell a shift from one that is a whole day more or less. First payments show its direction. */
export function hasOtherDirection(subscriptions: Tree[], shift: DateShift): boolean {
  const gaps = subscriptions.map((each) => datesOf(each, shift)).map(([created = NaN, last = NaN]) => last - created);
  return gaps.includes(-1) ? shift.ms > 0 : gaps.includes(0) && shift.ms < 0;
}

/**
 * Works the shift out from some subscriptions, and throws if they leave any doubt.
 *
 * @param given Settles the doubt. It is refused if it explains none of the dates.
 */
export function settleShift(subscriptions: Tree[], zone: string, given?: ClientTimezone): DateShift {
  const timestamps = subscriptions.flatMap((each) => timestampsIn(each).map((name) => textIn(each, name)));
  if (timestamps.length === 0) return { ms: given ? shiftOf(given) : 0, zone };
  if (given) {
    const explains = (ms: number) => timestamps.filter((text) => midnightIn(text, { ms, zone }) !== undefined).length;
    const ms = shiftsMeantBy(given, timestamps).reduce((best, each) => (explains(each) > explains(best) ? each : best));
    if (explains(ms) === 0) throw unsettledShift(`${given} does not make ${timestamps[0]} a midnight`);
    return { ms, zone };
  }

  const [code, ...others] = shiftsFitting(subscriptions, zone);
  if (!code) {
    const times = [...new Set(timestamps.map((text) => text.slice(11, 16)))].slice(0, 4).join(', ');
    throw unsettledShift(`no one timezone explains dates that should be midnights and are at ${times}`);
  }
  if (others.length > 0) throw unsettledShift(`both ${[code, ...others].join(' and ')} fit, which are a day apart`);
  const shift = { ms: shiftOf(code), zone };
  // A timezone that was changed leaves first payments that disagree, so in UTC the midnights are trusted.
  if (timestamps.some((text) => !text.endsWith('+00:00')) && hasOtherDirection(subscriptions, shift))
    throw unsettledShift(`its dates fit ${code} while its first payments do not`);
  return shift;
}
