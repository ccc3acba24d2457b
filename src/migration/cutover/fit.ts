// What is left of a request, and whether a recurring charge bills just that.
import { CURRENCY } from '../../billing/resources.js';
import { addDays, type Day } from '../../values/day.js';
import { firstDivergence, showDivergence, type Payment } from '../calendar.js';
import type { Occurrence, RecurringCharge } from '../clients/modern-replies.js';
import type { ModernClient } from '../clients/modern.js';
import type { Request } from './requests-file.js';
import type { Standing } from './standing.js';
import { horizonFor, paymentsOf, type Terms } from './terms.js';

/** The request's payments, divided into those that the legacy server has taken and those that it has not. */
export function divide({ terms }: Request, { passed }: Standing, today: Day, other?: Terms) {
  const horizon = horizonFor(today, other ? [terms, other] : [terms]);
  const calendar = paymentsOf(terms, horizon);
  const [paid, owed] = [calendar.slice(0, passed.length), calendar.slice(passed.length)];
  return { paid, owed, horizon, firstUnpaidDay: owed[0]?.date ?? addDays(paid.at(-1)?.date ?? today, 1) };
}

/** The occurrences that are no longer pending. */
export const historyOf = async (modern: ModernClient, { id, attempted }: RecurringCharge): Promise<Occurrence[]> =>
  attempted === 0 ? [] : (await modern.occurrences(id)).filter(({ state }) => state !== 'PENDING');

export interface Fit {
  /** How it departs from what is owed. */
  fault: string | undefined;
  /** Its payments for periods that the legacy server has been paid for: those it took, and those it would take. */
  taken: Payment[];
  toSkip: Payment[];
}

export async function fitOf(
  modern: ModernClient,
  made: RecurringCharge,
  request: Request,
  standing: Standing,
  today: Day,
): Promise<Fit> {
  const { paid, owed, horizon, firstUnpaidDay } = divide(request, standing, today, made.ahead);
  const history = await historyOf(modern, made);
  const ahead = made.ahead ? paymentsOf(made.ahead, horizon) : [];
  const isPaid = ({ date }: Payment) => date < firstUnpaidDay;
  const refunded = paid.filter((_, index) => standing.passed[index]?.isKept === false).map(({ date }) => date);
  const divergence = firstDivergence(
    owed,
    [...history, ...ahead].filter((payment) => !isPaid(payment)),
  );
  return {
    fault:
      made.currency === CURRENCY ? divergence && `${showDivergence(divergence)}.` : `It bills in ${made.currency}.`,
    taken: history
      .filter((payment) => isPaid(payment) && payment.isKept && !refunded.includes(payment.date))
      .sort((a, b) => a.date - b.date),
    toSkip: ahead.filter(isPaid),
  };
}
