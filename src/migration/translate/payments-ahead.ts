import { nextAmount } from '../../billing/pending-occurrence.js';
import { dateAfter } from '../../billing/schedule.js';
import type { RecurringCharge } from '../../billing/tables.js';
import { addDays, type Day } from '../../values/day.js';
import type { Payment } from '../calendar.js';

const DAYS_AHEAD = 3660;

/** What a recurring charge is set to collect in the next ten years, by due date. */
export function paymentsAhead(recurringCharge: RecurringCharge, today: Day): Payment[] {
  const payments: Payment[] = [];
  const state = { ...recurringCharge };
  while (state.status === 'ACTIVE' && state.next_date <= addDays(today, DAYS_AHEAD)) {
    const amount = nextAmount(state);
    if (amount === undefined) break;
    if (amount > 0) payments.push({ date: state.next_date, amount });
    state.next_date = dateAfter(state.schedule, state.next_date);
    state.total_occurrences++;
    state.total_amount = String(BigInt(state.total_amount) + BigInt(amount));
  }
  return payments;
}
