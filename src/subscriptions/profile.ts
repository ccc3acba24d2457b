// A buyer's profile at PayPal. PayPal takes the later payments by itself, and the daily run books what the profile implies.
import type { Books } from '../accounts/books.js';
import { recurringCharges, type RecurringCharge } from '../billing/tables.js';
import { toInterval } from '../bridge/to-legacy.js';
import { recurringChargeOf } from './subscription.js';
import { subscriptions, type Profile, type Subscription } from './tables.js';

/** Its recurring charge must have no method, and be `offline`. */
export const newProfile = (card_last_four: string): Profile => ({
  status: 'Active',
  failed_payments: 0,
  card_last_four,
});

/** The real server takes a suspended profile for one that pays. */
const isPaying = ({ status, failed_payments }: Profile): boolean => status !== 'Cancelled' && failed_payments === 0;

/** Once it is not `offline`, the engine declines the next payment for want of a method. */
export async function setProfile(books: Books, subscription: Subscription, profile: Profile): Promise<void> {
  books.update(subscriptions, subscription, { profile });
  books.update(recurringCharges, await recurringChargeOf(books, subscription), { offline: isPaying(profile) });
}

/** The real server cancels a profile with its last payment, unless the term has only one. */
export const hasMadeLastPayment = (
  { profile, start_date, end_date }: Subscription,
  { status_reason, schedule }: RecurringCharge,
): boolean => profile !== null && status_reason === 'schedule_complete' && end_date - start_date > toInterval(schedule);
