import type { Books } from '../../../accounts/books.js';
import { publicId } from '../../../billing/public-id.js';
import type { RecurringCharge } from '../../../billing/tables.js';
import { customers, plans, type Subscription } from '../../../subscriptions/tables.js';
import { formatDay } from '../../../values/day.js';
import { formatMoney } from '../../../values/money.js';

/** The customer and the plan must be loaded. A recurring charge that began in `/v1` has no `subscription`. */
export function summaryOf(books: Books, recurringCharge: RecurringCharge, subscription: Subscription | undefined) {
  const { id, amount, schedule, collect_on, method, description, status, paused } = recurringCharge;
  const customer = subscription && books.loaded(customers, subscription.customer_id);
  return {
    recurring_id: subscription?.id ?? null,
    modern_id: publicId(books.account, 'recurring_charge', id),
    name: customer ? `${customer.first_name} ${customer.last_name}`.trim() : (method?.name ?? ''),
    email: customer?.email ?? method?.email ?? '',
    plan: books.loadedIfAny(plans, subscription?.plan_id ?? null)?.name ?? description,
    amount: formatMoney(amount),
    interval_unit: schedule.interval_unit,
    interval_delay: schedule.interval_delay,
    active: subscription?.active ?? status === 'ACTIVE',
    paused,
    next_payment: collect_on === null ? null : formatDay(collect_on),
  };
}
