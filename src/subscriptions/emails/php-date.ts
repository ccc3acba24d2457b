import type { Moment } from 'moment-timezone';
import { moment } from '../../values/moment.js';
import type { Instant } from '../../values/instant.js';

/** A moment format, or a function where moment has none. */
type Letters = Record<string, string | ((time: Moment) => string | number)>;

// prettier-ignore
const DATE_LETTERS: Letters = {
  d: 'DD', D: 'ddd', j: 'D', l: 'dddd', N: 'E', w: 'd', W: 'WW',
  F: 'MMMM', m: 'MM', M: 'MMM', n: 'M', o: 'GGGG', Y: 'YYYY', y: 'YY',
  a: 'a', A: 'A', g: 'h', G: 'H', h: 'hh', H: 'HH', i: 'mm', s: 'ss', u: 'SSSSSS', v: 'SSS',
  O: 'ZZ', P: 'Z', T: 'z', U: 'X', c: 'YYYY-MM-DDTHH:mm:ssZ', r: 'ddd, DD MMM YYYY HH:mm:ss ZZ',
  S: (time) => time.format('Do').slice(-2),
  z: (time) => time.dayOfYear() - 1,
  t: (time) => time.daysInMonth(),
  L: (time) => Number(time.isLeapYear()),
  I: (time) => Number(time.isDST()),
  e: (time) => time.tz() ?? '',
  Z: (time) => time.utcOffset() * 60,
};

// prettier-ignore
const STRFTIME_LETTERS: Letters = {
  a: 'ddd', A: 'dddd', d: 'DD', j: 'DDDD', u: 'E', w: 'd', V: 'WW',
  b: 'MMM', h: 'MMM', B: 'MMMM', m: 'MM', g: 'GG', G: 'GGGG', y: 'YY', Y: 'YYYY',
  H: 'HH', I: 'hh', M: 'mm', S: 'ss', p: 'A', P: 'a', z: 'ZZ', Z: 'z', s: 'X',
  r: 'hh:mm:ss A', R: 'HH:mm', T: 'HH:mm:ss', X: 'HH:mm:ss', D: 'MM/DD/YY', x: 'MM/DD/YY', F: 'YYYY-MM-DD',
  c: (time) => time.format(`ddd MMM [${String(time.date()).padStart(2)}] HH:mm:ss YYYY`),
  C: (time) => Math.floor(time.year() / 100),
  e: (time) => String(time.date()).padStart(2),
  k: (time) => time.format('H').padStart(2),
  l: (time) => time.format('h').padStart(2),
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
};

/** Formats with the letters of PHP's `date()`, or of `strftime()` if the format has a `%`. */
export function formatLikePhp(instant: Instant, zone: string, format: string): string {
  const time = moment().tz(instant, zone).locale('en');
  const spell = (rule: Letters[string] | undefined, fallback: string) =>
    rule === undefined ? fallback : typeof rule === 'string' ? time.format(rule) : String(rule(time));
  return format.includes('%')
    ? format.replace(/%(.)/g, (whole, letter: string) => spell(STRFTIME_LETTERS[letter], whole))
    : format.replace(/\\(.)|[A-Za-z]/g, (letter, escaped?: string) => escaped ?? spell(DATE_LETTERS[letter], letter));
}
