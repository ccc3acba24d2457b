import type { Books } from '../src/accounts/books.js';
import { createCoupon } from '../src/subscriptions/coupons.js';
import { createPlan } from '../src/subscriptions/plans.js';

/** What the demo account starts with, and what a reset brings back. */
export async function seedDemo(books: Books): Promise<void> {
  createPlan(books, { name: 'Monthly', amount: 9_99, interval: 30 });
  createPlan(books, { name: 'Yearly with a trial', amount: 99_00, interval: 365, free_trial: 14 });
  createPlan(books, { name: 'Three instalments', amount: 50_00, interval: 30, occurrences: 3 });
  createPlan(books, { name: 'Free', amount: 0, interval: 30 });
  await createCoupon(books, { code: 'TEST123', applies_to: 'all_payments', percent_off: 10 });
}
