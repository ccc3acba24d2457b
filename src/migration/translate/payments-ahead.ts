import { duePayments } from '../../billing/pending-occurrence.js';
import type { RecurringCharge } from '../../billing/tables.js';
import { addDays, type Day } from '../../values/day.js';
import type { Payment } from '../calendar.js';

const DAYS_AHEAD = 3660;

/** What a recurring charge is set to collect in the next ten years, by due date. */
export function paymentsAhead(recurringCharge: RecurringCharge, today: Day): Payment[] {
  const payments: Payment[] = [];
  if (recurringCharge.status !== 'ACTIVE') return payments;
  for (const payment of duePayments(recurringCharge)) {
    if (payment.date > addDays(today, DAYS_AHEAD)) break;
    if (payment.amount > 0) payments.push(payment);
  }
  return payments;
}
