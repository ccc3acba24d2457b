import type { Books } from '../../accounts/books.js';
import { lastValidDay } from '../../billing/payment-method.js';
import type { Schedule } from '../../billing/schedule.js';
import type { RecurringCharge } from '../../billing/tables.js';
import { toInterval } from '../../bridge/to-legacy.js';
import { termEndOf } from '../../subscriptions/subscription.js';
import { plans, type Subscription } from '../../subscriptions/tables.js';
import { addDays, type Day } from '../../values/day.js';
import type { Cents } from '../../values/money.js';
import { endKindOf } from '../ends.js';

/** When and why a legacy subscription stops. */
export interface Ending {
  /** The first day without a payment. */
  date: Day;
  /** Set if nobody asked for that date, and nobody cancelled. */
  reason: 'default_end' | 'card_end' | undefined;
  /** Where it would have ended with a card that never expires. */
  termEnd: Day;
  isOpenEnded: boolean;
  /** A decline stopped it before that date. */
  wasDeclined: boolean;
}

/** What is known of a recurring charge that can explain a difference. A subscription stays one through its new cards. */
export interface Series {
  schedule: Schedule;
  amount: Cents;
  /** These two are for legacy subscriptions. The first is the day of its first price, unless it never got there. */
  firstPriceOn?: Day;
  ending?: Ending;
}

function endingOf(books: Books, subscription: Subscription, recurringCharge: RecurringCharge): Ending {
  const { created_on, start_date, end_date: date, plan_id } = subscription;
  const { schedule, method, status_reason, unpaid_date } = recurringCharge;
  const { open_ended_days } = books.account;
  const [interval, plan] = [toInterval(schedule), books.loadedIfAny(plans, plan_id)];
  const kind = endKindOf(subscription, interval, plan, open_ended_days);
  const isDefault = kind === 'default';
  const cardEnd = method?.type === 'card' ? lastValidDay(method) : Infinity;
  // A new card ends it on the day before the card's last. Its term counts from the change, whatever the plan says.
  const isNewCardsEnd = kind === 'early' && date === cardEnd - 1;
  const plansEnd =
    plan?.occurrences && !isDefault && !isNewCardsEnd ? addDays(start_date, plan.occurrences * interval) : null;
  const askedEnd = termEndOf(subscription, recurringCharge, interval) ?? plansEnd;
  const termEnd = askedEnd ?? (isDefault ? date : addDays(isNewCardsEnd ? created_on : start_date, open_ended_days));

  const isFirstPaymentMissed = date > cardEnd && date - interval <= cardEnd;
  const isCardEnd = date < termEnd && (isNewCardsEnd || isFirstPaymentMissed);
  const wasDeclined = unpaid_date !== null;
  const wasCancelled = status_reason === 'user_canceled' && !wasDeclined;
  const reason = isDefault && askedEnd === null ? 'default_end' : isCardEnd ? 'card_end' : undefined;
  return { date, reason: wasCancelled ? undefined : reason, termEnd, isOpenEnded: askedEnd === null, wasDeclined };
}

/** The subscription's plan must be loaded. */
export function seriesOf(books: Books, recurringCharge: RecurringCharge, subscription?: Subscription): Series {
  const { schedule, amount, total_occurrences } = recurringCharge;
  if (!subscription) return { schedule, amount };
  const firstPriceOn = total_occurrences > 0 && schedule.start === subscription.start_date ? schedule.start : undefined;
  return { schedule, amount, firstPriceOn, ending: endingOf(books, subscription, recurringCharge) };
}
