import type { Books } from '../../accounts/books.js';
import { countOccurrence, insertOccurrence, planNext } from '../../billing/pending-occurrence.js';
import { occurrences } from '../../billing/tables.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { planAhead, type Pair } from '../../subscriptions/subscription.js';
import type { Findings } from './findings.js';
import { inferTerm } from './infer-term.js';

/** @param wasChargedAtStart Without that, one that started on the day it was made had a free first interval. */
export async function startBilling(
  books: Books,
  [subscription, recurringCharge]: Pair,
  wasChargedAtStart: boolean,
  findings: Findings,
): Promise<void> {
  const { start_date, created_on } = subscription;
  if (!wasChargedAtStart && start_date === created_on && recurringCharge.next_date > start_date) {
    const free = insertOccurrence(books, recurringCharge, start_date, 0);
    books.update(occurrences, free, { status: 'PAID' });
    countOccurrence(books, recurringCharge, free);
  }
  if (dialectOf(books).delaysFirstAmount && recurringCharge.total_occurrences === 0 && recurringCharge.amount > 0) {
    const problem = 'Its first payment is still to come. If that has a price of its own, the source does not show it.';
    findings.odd({ record: 'subscription', id: String(subscription.id), problem });
  }
  await inferTerm(books, [subscription, recurringCharge], findings);
  await planNext(books, recurringCharge, 'created');
  planAhead(books, subscription, recurringCharge);
}
