import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { messageFor } from '../../billing/errors.js';
import { duePayments } from '../../billing/pending-occurrence.js';
import { publicId } from '../../billing/public-id.js';
import { transactions, type Occurrence, type RecurringCharge, type Transaction } from '../../billing/tables.js';
import { isGivenBack } from '../../billing/transactions.js';
import { charges } from '../../subscriptions/tables.js';
import { laterOf, type Day } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';
import type { Cents } from '../../values/money.js';
import { moneyText } from '../reply.js';

export const payment = z.strictObject({
  status: z.enum(['paid', 'declined', 'refunded', 'skipped', 'scheduled']),
  amount: moneyText,
  charge_id: z.int().optional(),
  transaction_id: z.string().optional(),
  reason: z.string().optional(),
});

export type Payment = Omit<z.output<typeof payment>, 'amount'> & { day: Day; amount: Cents };

function outcomeOf(attempt: Transaction): Payment['status'] {
  if (attempt.status === 'FAILED') return 'declined';
  return isGivenBack(attempt) ? 'refunded' : 'paid';
}

/** One payment for each attempt, and one for each occurrence that was closed without any. */
export async function pastPayments(books: Books, occurrences: Occurrence[]): Promise<Payment[]> {
  const attempts = await books.findBy(
    transactions,
    'occurrence_id',
    occurrences.map(({ id }) => id),
  );
  const legacyCharges = await books.findBy(
    charges,
    'transaction_id',
    attempts.map(({ id }) => id),
  );
  const chargeIds = new Map(legacyCharges.map((charge) => [charge.transaction_id, charge.id]));
  const attempted = new Set(attempts.map(({ occurrence_id }) => occurrence_id));
  return [
    ...attempts.map((attempt) => ({
      day: dayAt(attempt.created, books.account.time_zone),
      status: outcomeOf(attempt),
      amount: attempt.amount,
      charge_id: chargeIds.get(attempt.id),
      transaction_id: publicId(books.account, 'transaction', attempt.id),
      reason: attempt.failure_code ? messageFor(attempt.failure_code) : undefined,
    })),
    ...occurrences
      .filter(({ id, status }) => status !== 'PENDING' && !attempted.has(id))
      .map(({ due_date, status, amount }): Payment => ({
        day: due_date,
        status: status === 'PAID' ? 'paid' : 'skipped',
        amount,
      })),
  ];
}

/** What the daily run will collect if nothing is changed or declined. */
export function comingPayments(recurringCharge: RecurringCharge, limit: number): Payment[] {
  const payments: Payment[] = [];
  const { collect_on } = recurringCharge;
  if (collect_on === null) return payments;
  for (const { date, amount } of duePayments(recurringCharge)) {
    if (payments.length >= limit) break;
    // A retry is collected after its due date.
    payments.push({ day: laterOf(date, collect_on), status: 'scheduled', amount });
  }
  return payments;
}
