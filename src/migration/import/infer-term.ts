// In the `receivepay` dialect a count or an end that was asked for outlasts a new card, and the source shows neither.
// An end that is not the default counts as asked for, so the copy never bills more than its source has shown.
import type { Books } from '../../accounts/books.js';
import { recurringCharges } from '../../billing/tables.js';
import { toInterval } from '../../bridge/to-legacy.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { paymentsInAll, type Pair } from '../../subscriptions/subscription.js';
import { plans, subscriptions } from '../../subscriptions/tables.js';
import { endKindOf } from '../ends.js';
import type { Findings } from './findings.js';

export async function inferTerm(books: Books, [subscription, recurringCharge]: Pair, findings: Findings) {
  if (!dialectOf(books).occurrencesCapPayments) return;
  const { id, plan_id, start_date, end_date, number_occurrences: count } = subscription;
  const interval = toInterval(recurringCharge.schedule);
  const plan = await books.find(plans, plan_id);
  const isAsked = ['plan', 'early'].includes(endKindOf(subscription, interval, plan, books.account.open_ended_days));
  const [byDates, length] = [paymentsInAll(recurringCharge), end_date - start_date];

  // A counted term is a whole number of intervals long, though the interval may have changed since.
  let isCounted = isAsked && (count === byDates ? length === count * interval : length % count === 0);
  if (count > 0 && count < byDates) {
    // The count can fall short of the dates only under a cap or after ChangeRecurringPlan.
    isCounted = count > recurringCharge.total_occurrences && (isCounted || plan_id === null);
    const problem = `Its dates allow ${byDates} payments and number_occurrences says ${count}. It will follow the ${isCounted ? 'count' : 'dates'}.`;
    findings.odd({ record: 'subscription', id: String(id), problem });
  }
  if (isCounted && count > 0) books.update(recurringCharges, recurringCharge, { max_occurrences: count });
  else if (isAsked) books.update(subscriptions, subscription, { asked_end: end_date });
}
