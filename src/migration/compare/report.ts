import { formatDay } from '../../values/day.js';
import { formatChange } from '../../values/money.js';
import { showAmounts, sumOf, type Payment } from '../calendar.js';
import type { Verdict } from './judge.js';
import type { Payer } from './payers.js';

const DIFFERENCES_IN_MESSAGE = 10;

export const paymentView = ({ date, amount, status, currency }: Payment) => ({
  date: formatDay(date),
  amount: formatChange(amount),
  currency,
  status: status ?? (amount < 0 ? ('refunded' as const) : ('paid' as const)),
});

const counted = (count: number, noun: string) => `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

function totalOf(payments: Payment[]): string {
  const taken = payments.filter(({ status }) => status !== 'declined');
  const [declines, refunds] = [payments.length - taken.length, taken.filter(({ amount }) => amount < 0).length];
  const parts = [
    counted(taken.length - refunds, 'payment'),
    refunds > 0 && counted(refunds, 'refund'),
    declines > 0 && counted(declines, 'decline'),
  ];
  return `${formatChange(sumOf(taken))} (${parts.filter(Boolean).join(', ')})`;
}

export function differenceView(payer: Payer, { accepted, difference }: Required<Verdict>) {
  const { date, expected, actual, cause, why } = difference;
  const sentences = [
    `${payer.label}: on ${formatDay(date)} the old code bills ${showAmounts(expected)}, and the port ${showAmounts(actual)}.`,
    accepted.size > 0 && `That is after allowing for ${[...accepted].join(' and ')}.`,
    cause ? `${why} [${cause}]` : 'No known cause fits.',
    payer.isAmbiguous && 'Several payers have this name and card, so only an email can tell which this is.',
    `In all: ${totalOf(payer.old.payments)} against ${totalOf(payer.ported.payments)}.`,
  ];
  return {
    payer: payer.label,
    date: formatDay(date),
    old: expected.map(paymentView),
    ported: actual.map(paymentView),
    cause,
    message: sentences.filter(Boolean).join(' '),
  };
}

interface Totals {
  through: string;
  payers: number;
  payments: { old: number; ported: number };
  ignored: Record<string, number>;
  differences: { message: string }[];
}

/** All that a failing test needs to print. */
export function summaryOf({ through, payers, payments, ignored, differences }: Totals): string {
  const excuses = Object.entries(ignored).map(([cause, count]) => `${cause} (${counted(count, 'payer')})`);
  const apart = excuses.length > 0 ? `, apart from ${excuses.join(', ')}` : '';
  if (differences.length === 0)
    return `The port bills the same through ${through}${apart}: ${counted(payments.ported, 'payment')} of ${counted(payers, 'payer')}.`;
  const unlisted = differences.length - DIFFERENCES_IN_MESSAGE;
  return [
    `The port bills ${differences.length.toLocaleString('en-US')} of ${counted(payers, 'payer')} differently through ${through}${apart}:`,
    ...differences.slice(0, DIFFERENCES_IN_MESSAGE).map(({ message }) => `- ${message}`),
    ...(unlisted > 0 ? [`- And ${unlisted.toLocaleString('en-US')} more.`] : []),
  ].join('\n');
}
