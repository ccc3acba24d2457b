import type { Books } from '../accounts/books.js';
import { askProcessor } from '../billing/ask-processor.js';
import { passDatePaidLate } from '../billing/late-payment.js';
import { lastValidDay, type Card, type CardDetails } from '../billing/payment-method.js';
import { countUnderCap, roomUnderCap } from '../billing/pending-occurrence.js';
import { openRecurringCharge } from '../billing/recurring-charges.js';
import { dateOnOrAfter, type Schedule } from '../billing/schedule.js';
import type { RecurringCharge } from '../billing/tables.js';
import { toInterval } from '../bridge/to-legacy.js';
import { toModernLabels, toSchedule, toScheduleEnd } from '../bridge/to-modern.js';
import { addDays, earlierOf, type Day } from '../values/day.js';
import { cancelSubscription } from './cancel.js';
import { declineReason } from './charges.js';
import { cardOf } from './customers.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { checkBrand, checkUpdatable } from './gateway-rules.js';
import { gatewayFor, isOffline } from './gateways.js';
import { livePlan } from './plans.js';
import {
  insertSubscription,
  nextChargeDateOf,
  paymentsInAll,
  recurringChargeOf,
  termEndOf,
  urlFromPlan,
} from './subscription.js';
import { customers, subscriptions, type Subscription } from './tables.js';
import { endOf } from './term.js';

export interface CardRequest {
  credit_card: CardDetails;
  plan_id?: number;
  gateway_id?: number;
}

interface Term {
  end: Day;
  asked_end: Day | null;
  cap: number | null;
}

function termAfter(
  books: Books,
  old: Subscription,
  oldCharge: RecurringCharge,
  start: Day,
  interval: number,
  card: Card,
): Term {
  const asked = termEndOf(old, oldCharge, interval);
  if (asked === null || !dialectOf(books).newCardKeepsTerm) {
    // OpenGateway counts from today here, and stops a day short of the card's last valid day.
    const end = earlierOf(addDays(books.today, books.account.open_ended_days), addDays(lastValidDay(card), -1));
    return { end, asked_end: null, cap: null };
  }
  const end = endOf({ start, interval, nextPayment: start, end: asked, cardValidThrough: lastValidDay(card) });
  return { end, asked_end: old.asked_end, cap: countUnderCap(oldCharge) };
}

/** A monthly schedule keeps its own start, because one from 28 February would never return to the 31st. */
function resumed(schedule: Schedule, start: Day, end: Day): Schedule {
  const keepsStart = schedule.interval_unit === 'MONTH' && dateOnOrAfter(schedule, start) === start;
  return { ...schedule, start: keepsStart ? schedule.start : start, end: toScheduleEnd(end) };
}

/** A new card makes a new subscription, which takes over on the old one's next charge date. */
export async function replaceCard(
  books: Books,
  old: Subscription,
  request: CardRequest,
): Promise<{ declineReason: string } | { subscription: Subscription }> {
  const dialect = dialectOf(books);
  const oldCharge = await recurringChargeOf(books, old);
  await checkUpdatable(books, old);
  if (!old.active) throw new LegacyError(5000, `recurring_id ${old.id} is inactive.`);
  if (oldCharge.amount === 0) throw new LegacyError(5022, `recurring_id ${old.id} has an amount of 0.`);
  const plan = request.plan_id === undefined ? undefined : await livePlan(books, request.plan_id);
  const gateway = await gatewayFor(books, request.gateway_id ?? old.gateway_id);
  await checkUpdatable(books, old, gateway.id);
  checkBrand(books, request.credit_card);
  const method = cardOf(books, request.credit_card, await books.get(customers, old.customer_id));
  const reason = isOffline(gateway) ? undefined : declineReason(await askProcessor(books, method, toModernLabels(old)));
  if (reason) return { declineReason: reason };

  await passDatePaidLate(books, oldCharge);
  const start = nextChargeDateOf(old, oldCharge);
  const interval = plan?.interval ?? toInterval(oldCharge.schedule);
  const { end, asked_end, cap } = termAfter(books, old, oldCharge, start, interval, method);
  const links = { customer_id: old.customer_id, gateway_id: gateway.id, plan_id: plan?.id ?? old.plan_id };
  const { reference, data } = toModernLabels({ id: books.nextId(subscriptions), ...links });
  const schedule = plan ? toSchedule({ interval, start, end }) : resumed(oldCharge.schedule, start, end);
  // What was set through the modern API is among the terms that carry over.
  const terms = {
    reference,
    data: { ...oldCharge.data, ...data },
    description: oldCharge.description,
    amount: plan?.amount ?? oldCharge.amount,
    first_amount: plan || oldCharge.total_occurrences > 0 ? null : oldCharge.first_amount,
    max_occurrences: cap,
    max_amount: oldCharge.max_amount === null ? null : Math.max(0, roomUnderCap(oldCharge)),
    schedule,
    method,
    offline: isOffline(gateway),
    declines_allowed: books.account.failures_allowed,
  };
  const recurringCharge = await openRecurringCharge(books, terms, start);
  const subscription = insertSubscription(books, recurringCharge, {
    ...links,
    coupon: '',
    notification_url: plan ? urlFromPlan(plan, dialect) : old.notification_url,
    start_date: start,
    end_date: end,
    asked_end,
    number_occurrences: dialect.countsRealPayments
      ? paymentsInAll(recurringCharge)
      : (plan?.occurrences ?? old.number_occurrences),
  });
  books.update(subscriptions, old, { updated: subscription.id });
  await cancelSubscription(books, old, 'silently');
  return { subscription };
}
