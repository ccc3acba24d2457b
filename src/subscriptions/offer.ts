import type { Books } from '../accounts/books.js';
import { lastValidDay, type Card } from '../billing/payment-method.js';
import type { LegacyTerms } from '../bridge/to-modern.js';
import { LAST_DAY, addDays, earlierOf, type Day } from '../values/day.js';
import type { Cents } from '../values/money.js';
import { priceWith, trialWith } from './coupons.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import type { Coupon, Plan } from './tables.js';
import { checkAskedEnd, endOf, startOf } from './term.js';
import type { ChargeRequest } from './way-to-pay.js';

export interface RecurRequest extends ChargeRequest {
  renew?: number;
  recur?: {
    plan_id?: number;
    interval?: number;
    amount?: Cents;
    /** `null` if it was sent empty. */
    free_trial?: number | null;
    occurrences?: number;
    start_date?: Day;
    end_date?: Day;
    notification_url?: string;
  };
}

export interface Offer extends LegacyTerms {
  trial: number;
  /** What is charged at once: 0 when the start is later. */
  dueNow: Cents;
  /** The end that was asked for, by date or by a count that sets no cap, whatever the card's expiry. */
  askedEnd: Day | null;
}

/** Works out prices and dates from the request, over the plan's, with the coupon. */
export function offerFor(
  books: Books,
  request: RecurRequest,
  plan: Plan | undefined,
  coupon: Coupon | undefined,
  card: Card | null,
): Offer {
  const { today, account } = books;
  const dialect = dialectOf(books);
  const asked = request.recur ?? {};
  const interval = asked.interval ?? plan?.interval;
  if (interval === undefined) throw new LegacyError(5011, 'recur.interval is required when there is no recur.plan_id.');

  const firstPrice = priceWith(coupon, 'first_payment', request.amount);
  const amount = priceWith(coupon, 'later_payments', asked.amount ?? plan?.amount ?? request.amount);
  // The real server reads an empty `free_trial` as 0, which drops the plan's trial.
  const plansTrial = asked.free_trial === null && dialect.copiesCostlyQuirks ? 0 : plan?.free_trial;
  const askedTrial = trialWith(coupon, asked.free_trial ?? plansTrial ?? 0);
  const { start, trial } = startOf({ start: asked.start_date, trial: askedTrial }, today, dialect);
  const startsToday = start === today;

  if (asked.end_date !== undefined) checkAskedEnd(asked.end_date, start, today);
  if (!startsToday && firstPrice > 0 && amount === 0) {
    throw new LegacyError(
      5025,
      'amount is not 0 and the recurring amount is, so there can be no trial or later start_date.',
    );
  }
  const count = asked.end_date === undefined ? (asked.occurrences ?? plan?.occurrences) || undefined : undefined;
  const countedEnd = count ? earlierOf(addDays(start, count * interval), LAST_DAY) : null;
  const cap = dialect.occurrencesCapPayments ? count : undefined;
  const end = endOf({
    start,
    interval,
    nextPayment: startsToday ? addDays(start, interval) : start,
    end: asked.end_date ?? countedEnd ?? addDays(start, account.open_ended_days),
    cardValidThrough: card ? lastValidDay(card) : undefined,
  });

  return {
    amount,
    firstAmount: !startsToday && dialect.delaysFirstAmount && request.amount > 0 ? firstPrice : undefined,
    dueNow: startsToday ? firstPrice : 0,
    interval,
    start,
    trial,
    end,
    askedEnd: asked.end_date ?? (cap ? null : countedEnd),
    cap,
  };
}
