// The one comparison of payment calendars. The proof, `verify` and `compare` all rest on it.
import { formatDay, type Day } from '../values/day.js';
import { formatChange, type Cents } from '../values/money.js';

export interface Payment {
  date: Day;
  /** Below 0 for a refund. */
  amount: Cents;
  /** Unset if the processor took it. `recorded` is money that changed hands elsewhere. */
  status?: 'declined' | 'recorded';
  /** Unset for US dollars. */
  currency?: string;
}

/** The first day on which two calendars part, with all that each has on that day. */
export interface Divergence<P extends Payment = Payment> {
  date: Day;
  expected: P[];
  actual: P[];
}

export const sumOf = (payments: readonly Payment[]): Cents => payments.reduce((sum, { amount }) => sum + amount, 0);

/** Such as ` EUR (declined)`, and empty for an ordinary payment. */
const remarksOn = ({ currency, status }: Payment) => (currency ? ` ${currency}` : '') + (status ? ` (${status})` : '');

export const inOrder = <P extends Payment>(payments: readonly P[]): P[] =>
  payments.toSorted((a, b) => a.date - b.date || a.amount - b.amount || remarksOn(a).localeCompare(remarksOn(b)));

export const isSamePayment = (a: Payment | undefined, b: Payment | undefined): boolean =>
  a?.date === b?.date && a?.amount === b?.amount && a?.status === b?.status && a?.currency === b?.currency;

/** The order of one day's payments does not matter. Their number and all else do. */
export function firstDivergence<P extends Payment>(
  expectedPayments: readonly P[],
  actualPayments: readonly P[],
): Divergence<P> | undefined {
  const [expected, actual] = [inOrder(expectedPayments), inOrder(actualPayments)];
  for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
    const [wanted, got] = [expected[index], actual[index]];
    if (isSamePayment(wanted, got)) continue;
    const date = Math.min(wanted?.date ?? Infinity, got?.date ?? Infinity) as Day;
    const onThatDay = (payments: P[]) => payments.filter((payment) => payment.date === date);
    return { date, expected: onThatDay(expected), actual: onThatDay(actual) };
  }
  return undefined;
}

/** `9.99`, `9.99 and 5.00 (declined)` or `nothing`. */
export const showAmounts = (payments: readonly Payment[]): string =>
  payments.map((payment) => formatChange(payment.amount) + remarksOn(payment)).join(' and ') || 'nothing';

export const showDivergence = ({ date, expected, actual }: Divergence): string =>
  `On ${formatDay(date)} it should bill ${showAmounts(expected)}, and bills ${showAmounts(actual)}`;
