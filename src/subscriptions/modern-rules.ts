// /v1 works on the same books, and must not do to them what only PayPal could.
import type { Books } from '../accounts/books.js';
import { BillingError } from '../billing/errors.js';
import type { RecurringCharge, Transaction } from '../billing/tables.js';
import { wasPaidAtCheckout } from './gateway-rules.js';
import { charges, subscriptions } from './tables.js';

/** Such a one may still be cancelled or deleted. */
export async function refuseIfPayPalBills(books: Books, { id, method }: RecurringCharge): Promise<void> {
  const [subscription] = method ? [] : await books.findBy(subscriptions, 'recurring_charge_id', [id]);
  if (subscription?.profile)
    throw new BillingError(
      'unavailable_for_current_status',
      'PayPal bills this recurring charge, so it can only be cancelled',
    );
}

export async function refuseIfPaidAtCheckout(books: Books, { id, method }: Transaction): Promise<void> {
  const [charge] = method ? [] : await books.findBy(charges, 'transaction_id', [id]);
  if (charge && (await wasPaidAtCheckout(books, charge)))
    throw new BillingError(
      'not_valid_for_transaction_status',
      'This charge was paid through PayPal, and cannot be refunded here',
    );
}
