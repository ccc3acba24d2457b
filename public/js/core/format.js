// The console is in English, and so are its dates and numbers, whatever the browser's language.
const LOCALE = 'en-US';
const DATE_PARTS = { year: 'numeric', month: 'short', day: 'numeric' };
const TIME_PARTS = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' };

const dollars = new Intl.NumberFormat(LOCALE, { style: 'currency', currency: 'USD' });

/** Takes a decimal string, which Intl formats without going through a float. */
export const formatMoney = (amount) => dollars.format(amount);

export const formatNumber = (number) => number.toLocaleString(LOCALE);

export const plural = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A billing date is a calendar day, so no time zone may shift it. */
export const formatDate = (date) => new Date(date).toLocaleDateString(LOCALE, { ...DATE_PARTS, timeZone: 'UTC' });

export function formatTime(instant, timeZone) {
  try {
    return new Date(instant).toLocaleString(LOCALE, { ...DATE_PARTS, ...TIME_PARTS, timeZone });
  } catch {
    // The server's list of time zones can be newer than the browser's.
    return new Date(instant).toISOString();
  }
}

export function formatInterval(count, unit = 'day') {
  return `every ${count === 1 ? unit.toLowerCase() : plural(count, unit.toLowerCase())}`;
}

/** `lost_reply` becomes `Lost reply`. */
export const asLabel = (name) => name[0].toUpperCase() + name.slice(1).replaceAll('_', ' ');

export const formatList = (items) => new Intl.ListFormat(LOCALE).format(items);
