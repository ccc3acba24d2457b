import { nextAmount } from '../../dist/src/billing/pending-occurrence.js';
import { dateAfter, dateOnOrAfter } from '../../dist/src/billing/schedule.js';

/** Every payment that the engine's pure rules make of some terms, each with the state that led to it. */
export function paymentsUnder({ schedule, amount, first_amount = null, max_occurrences = null, max_amount = null }) {
  const payments = [];
  let state = {
    schedule,
    amount,
    first_amount,
    max_occurrences,
    max_amount,
    next_date: dateOnOrAfter(schedule, schedule.start),
    total_occurrences: 0,
    total_amount: '0',
  };
  for (let due = nextAmount(state); due !== undefined; due = nextAmount(state)) {
    payments.push({ date: state.next_date, amount: due, before: state });
    state = {
      ...state,
      next_date: dateAfter(schedule, state.next_date),
      total_occurrences: payments.length,
      total_amount: String(Number(state.total_amount) + due),
    };
  }
  return payments;
}
