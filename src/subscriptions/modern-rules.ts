// /v1 works on the same books, and must not do to them what the legacy records rule out.
import type { Books } from '../accounts/books.js';
import { BillingError } from '../billing/errors.js';
import { periodTaken } from '../billing/late-payment.js';
import { dateAfter } from '../billing/schedule.js';
import type { Occurrence, RecurringCharge, Transaction } from '../billing/tables.js';
import { wasPaidAtCheckout } from './gateway-rules.js';
import { charges, checkouts, subscriptions } from './tables.js';

/** Such a one may still be cancelled or deleted. */
export async function refuseIfPayPalBills(books: Books, { id, method }: RecurringCharge): Promise<void> {
  const [subscription] = method ? [] : await books.findBy(subscriptions, 'recurring_charge_id', [id]);
  if (subscription?.profile)
    throw new BillingError(
      'unavailable_for_current_status',
      'PayPal bills this recurring charge, so it can only be cancelled',
    );
}

async function neverStarted(books: Books, subscriptionId: number): Promise<boolean> {
  const [checkout] = await books.findBy(checkouts, 'subscription_id', [subscriptionId]);
  return checkout !== undefined && checkout.status !== 'waiting' && checkout.status !== 'approved';
}

/** A new card or a renewal makes a new subscription, and every period that is not over at its start is its to bill. */
export async function refuseIfTakenOver(
  books: Books,
  { id, schedule }: RecurringCharge,
  occurrence: Occurrence,
): Promise<void> {
  if (occurrence.status === 'PENDING' || occurrence.status === 'PAID') return;
  const periodEnd = dateAfter(schedule, occurrence.due_date);
  const line = new Set(await books.findBy(subscriptions, 'recurring_charge_id', [id]));
  for (const { updated, renewed } of line) {
    for (const successor of await books.findBy(subscriptions, 'id', [updated, renewed])) {
      if (successor.start_date < periodEnd && !(await neverStarted(books, successor.id)))
        throw periodTaken(occurrence, `the subscription ${successor.id}`);
      line.add(successor);
    }
  }
}

export async function refuseIfPaidAtCheckout(books: Books, { id, method }: Transaction): Promise<void> {
  const [charge] = method ? [] : await books.findBy(charges, 'transaction_id', [id]);
  if (charge && (await wasPaidAtCheckout(books, charge)))
    throw new BillingError(
      'not_valid_for_transaction_status',
      'This charge was paid through PayPal, and cannot be refunded here',
    );
}
