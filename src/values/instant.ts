import { DAY_MS, MINUTE_MS, formatDay, twoDigits, type Day } from './day.js';
import { moment } from './moment.js';

/** Milliseconds since 1970-01-01T00:00:00Z. */
export type Instant = number;

export const isTimeZone = (name: string): boolean => /^[\w+\-/]+$/.test(name) && moment().tz.zone(name) != null;

/** Minutes ahead of UTC. */
const offsetAt = (instant: Instant, zone: string): number =>
  zone === 'UTC' ? 0 : -(moment().tz.zone(zone)?.utcOffset(instant) ?? 0);

/** What the zone's wall clocks show, as if that were UTC. */
const toWallClock = (instant: Instant, zone: string): number => instant + offsetAt(instant, zone) * MINUTE_MS;

/** A time that a DST change skips moves forward; one that it repeats is the first. */
export const fromWallClock = (wallClock: number, zone: string): Instant =>
  zone === 'UTC' ? wallClock : wallClock + (moment().tz.zone(zone)?.parse(wallClock) ?? 0) * MINUTE_MS;

export const dayAt = (instant: Instant, zone: string): Day => Math.floor(toWallClock(instant, zone) / DAY_MS) as Day;

export const startOfDay = (day: Day, zone: string): Instant => fromWallClock(day * DAY_MS, zone);

/** The same time of day, `days` later. It goes day by day, so that a skipped hour shifts one long step as it does many short ones. */
export function daysLater(instant: Instant, days: number, zone: string): Instant {
  let later = instant;
  for (let day = 0; day < days; day++) later = fromWallClock(toWallClock(later, zone) + DAY_MS, zone);
  return later;
}

/** Reads an ISO 8601 date or date-time. Without an offset it is local to the zone. */
export function parseInstant(text: string, zone: string): Instant | undefined {
  if (!/^[1-9]\d{3}-\d\d-\d\d([T ]|$)/.test(text)) return undefined;
  const parsed = moment().tz(text, moment().ISO_8601, true, zone);
  return parsed.isValid() ? parsed.valueOf() : undefined;
}

/** `2030-01-15T09:00:00.000Z` */
export const formatUtc = (instant: Instant): string => new Date(instant).toISOString();

/** `2030-01-15 09:00:00` */
export function formatLocal(instant: Instant, zone: string, separator = ' '): string {
  const wallClock = new Date(toWallClock(instant, zone));
  const time = [wallClock.getUTCHours(), wallClock.getUTCMinutes(), wallClock.getUTCSeconds()].map(twoDigits);
  return formatDay(dayAt(instant, zone)) + separator + time.join(':');
}

/** `2030-01-15T09:00:00-05:00` */
export function formatWithOffset(instant: Instant, zone: string): string {
  const offset = Math.round(offsetAt(instant, zone));
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  return `${formatLocal(instant, zone, 'T')}${offset < 0 ? '-' : '+'}${twoDigits(hours)}:${twoDigits(minutes)}`;
}
