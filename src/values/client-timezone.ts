import { MINUTE_MS } from './day.js';

/** OpenGateway's codes for a client's `timezone`, with their hours ahead of UTC. They know no summer time. */
// prettier-ignore
const HOURS_AHEAD = {
  UM12: -12, UM11: -11, UM10: -10, UM95: -9.5, UM9: -9, UM8: -8, UM7: -7, UM6: -6, UM5: -5, UM45: -4.5, UM4: -4,
  UM35: -3.5, UM3: -3, UM2: -2, UM1: -1, UTC: 0, UP1: 1, UP2: 2, UP3: 3, UP35: 3.5, UP4: 4, UP45: 4.5, UP5: 5,
  UP55: 5.5, UP575: 5.75, UP6: 6, UP65: 6.5, UP7: 7, UP8: 8, UP875: 8.75, UP9: 9, UP95: 9.5, UP10: 10, UP105: 10.5,
  UP11: 11, UP115: 11.5, UP12: 12, UP1275: 12.75, UP13: 13, UP14: 14,
};

export type ClientTimezone = keyof typeof HOURS_AHEAD;

/** From west to east. */
export const CLIENT_TIMEZONES = Object.keys(HOURS_AHEAD) as ClientTimezone[];

export const isClientTimezone = (code: string): code is ClientTimezone => Object.hasOwn(HOURS_AHEAD, code);

/** The milliseconds that the real server adds to an instant before showing it. It stores any text, and shifts by none it does not know. */
export const shiftOf = (code: string): number => (isClientTimezone(code) ? HOURS_AHEAD[code] * 60 * MINUTE_MS : 0);
