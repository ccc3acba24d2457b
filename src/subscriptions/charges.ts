import type { Books } from '../accounts/books.js';
import { messageFor } from '../billing/errors.js';
import type { Verdict } from '../billing/processor.js';
import { transactions, type Transaction } from '../billing/tables.js';
import { isRefundable, refund, totalOf } from '../billing/transactions.js';
import { toCardLastFour } from '../bridge/to-legacy.js';
import { charges, type Charge, type Subscription } from './tables.js';

type Links = Pick<Charge, 'gateway_id' | 'customer_id'> &
  Partial<Pick<Charge, 'subscription_id' | 'coupon' | 'card_last_four'>>;

/** Gives a transaction its legacy half. One that waits for its buyer shows as failed. */
export const insertCharge = (books: Books, transaction: Transaction, links: Links): Charge =>
  books.insert(charges, {
    created: books.now,
    made_on: books.today,
    transaction_id: transaction.id,
    gateway_id: links.gateway_id,
    customer_id: links.customer_id,
    subscription_id: links.subscription_id ?? null,
    coupon: links.coupon ?? '',
    card_last_four: links.card_last_four ?? toCardLastFour(transaction.method),
    status: transaction.status === 'FAILED' || transaction.status === 'PENDING' ? 'failed' : 'ok',
    refunded_at: null,
  });

export const linksOf = ({ id, gateway_id, customer_id, profile }: Subscription): Links => ({
  gateway_id,
  customer_id,
  subscription_id: id,
  card_last_four: profile?.card_last_four,
});

/** The legacy `reason` of a decline, or `undefined` if there was none. */
export const declineReason = (verdict: Verdict | undefined): string | undefined =>
  verdict?.failure_code ? messageFor(verdict.failure_code) : undefined;

export function markRefunded(books: Books, charge: Charge, isRefunded: boolean): void {
  if (charge.status !== (isRefunded ? 'ok' : 'refunded')) return;
  books.update(
    charges,
    charge,
    isRefunded ? { status: 'refunded', refunded_at: books.now } : { status: 'ok', refunded_at: null },
  );
}

/** Gives back all that is left of a charge. Resolves to false if it failed, or was refunded before. */
export async function refundCharge(books: Books, charge: Charge): Promise<boolean> {
  const transaction = await books.get(transactions, charge.transaction_id);
  if (charge.status !== 'ok' || !isRefundable(transaction)) return false;
  const amount = totalOf(transaction) - transaction.amount_refunded;
  if (amount > 0) refund(books, transaction, { amount });
  markRefunded(books, charge, true);
  return true;
}
