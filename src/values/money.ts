import { twoDigits } from './day.js';

/** Money is always a whole number of cents. */
export type Cents = number;

const MAX_DECIMAL_AMOUNT: Cents = 99_999_999_99;

export const formatMoney = (amount: Cents): string => `${Math.floor(amount / 100)}.${twoDigits(amount % 100)}`;

export const formatChange = (change: Cents): string => (change < 0 ? `-${formatMoney(-change)}` : formatMoney(change));

/** A comma before exactly three digits groups thousands; before one or two it is the decimal mark. */
function withDecimalPoint(text: string): string {
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) return text.replaceAll(',', '');
  return /^\d+,\d\d?$/.test(text) ? text.replace(',', '.') : text;
}

/** Moves the point as an exponent says. PHP writes floats so, and reads them. */
function withoutExponent(text: string): string {
  const [, whole = '', decimals = '', exponent] = /^(?=\.?\d)(\d*)(?:\.(\d*))?e([+-]?\d{1,3})$/i.exec(text) ?? [];
  if (exponent === undefined) return text;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + decimals).padEnd(point, '0');
  return `${digits.slice(0, Math.max(0, point))}.${digits.slice(Math.max(0, point))}`;
}

/**
 * Reads `10`, `+9.5`, `1e2`, `1,000.50` or `9,99`, up to 99999999.99. It rounds half up on the digits, never through
 * a float.
 */
export function parseMoney(text: string): Cents | undefined {
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(withoutExponent(withDecimalPoint(text.replace(/^\+/, ''))));
  if (!match) return undefined;
  const decimals = (match[2] ?? '').padEnd(3, '0');
  const amount = Number(match[1]) * 100 + Number(decimals.slice(0, 2)) + (decimals.charAt(2) >= '5' ? 1 : 0);
  return amount <= MAX_DECIMAL_AMOUNT ? amount : undefined;
}

/** The price after a discount of up to two decimal places of percent, rounded half up. */
export function lessPercent(amount: Cents, percent: number): Cents {
  const basisPointsLeft = 10_000 - Math.round(percent * 100);
  return Math.floor((amount * basisPointsLeft + 5_000) / 10_000);
}
