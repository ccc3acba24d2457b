import type { Books } from '../accounts/books.js';
import { completeRecurringCharge } from '../billing/recurring-charges.js';
import type { RecurringCharge } from '../billing/tables.js';
import type { Refine } from '../store/records.js';
import { withdrawCheckout } from './checkout/open.js';
import { announce } from './notices.js';
import { deactivate, nextChargeDateOf, recurringChargeOf, withRecurringCharges } from './subscription.js';
import { subscriptions, type Subscription } from './tables.js';

type Manner = 'with notice' | 'silently';

/** The legacy half of a cancellation: inactive at once, and ending on the date that it is paid up to. */
export function markCancelled(
  books: Books,
  subscription: Subscription,
  recurringCharge: RecurringCharge,
  manner: Manner,
): void {
  const paidUpTo = nextChargeDateOf(subscription, recurringCharge);
  if (paidUpTo > books.today) books.update(subscriptions, subscription, { end_date: paidUpTo });
  deactivate(books, subscription);
  if (manner === 'with notice') announce(books, 'recurring_cancel', subscription);
}

export async function cancelSubscription(books: Books, subscription: Subscription, manner: Manner): Promise<void> {
  if (!subscription.active) return withdrawCheckout(books, subscription);
  const recurringCharge = await recurringChargeOf(books, subscription);
  markCancelled(books, subscription, recurringCharge, manner);
  await completeRecurringCharge(books, recurringCharge, 'user_canceled');
}

/** Those that PayPal bills may be inactive only because they wait for their buyer. */
const mayBill: Refine = (query) => void query.where({ active: 1 }).orWhereNotNull('profile');

export async function cancelSubscriptions(
  books: Books,
  owner: { customer_id: number } | { gateway_id: number },
  manner: Manner,
): Promise<void> {
  for await (const batch of books.scan(subscriptions, (query) => query.where(owner).where(mayBill))) {
    for (const [subscription] of await withRecurringCharges(books, batch))
      await cancelSubscription(books, subscription, manner);
  }
}
