import type { Books } from '../accounts/books.js';
import { dayAt } from '../values/instant.js';
import { preloadFor } from './lookup.js';
import { charges, subscriptions, type Charge } from './tables.js';

const dayOfCharge = (books: Books, { made_on, created }: Charge) => made_on ?? dayAt(created, books.account.time_zone);

/** Format 1 stored no day with a charge. This comes before a change of zone, so that their types stay as they are. */
export async function storeChargeDays(books: Books): Promise<void> {
  for await (const batch of books.scan(charges, (query) => query.whereNull('made_on'))) {
    for (const charge of batch) books.update(charges, charge, { made_on: dayOfCharge(books, charge) });
  }
}

/** The charge's subscription must be loaded. */
export function chargeTypeOf(books: Books, charge: Charge): string {
  const { subscription_id } = charge;
  if (subscription_id === null) return 'single_charge';
  const start = books.loadedIfAny(subscriptions, subscription_id)?.start_date;
  return start === dayOfCharge(books, charge) ? 'recurring_charge' : 'recurring_repeat';
}

/** The type may depend on the account's time zone, which SQL does not know. */
export async function failedRepeatIds(books: Books): Promise<number[]> {
  const ids: number[] = [];
  for await (const failed of books.scan(charges, (query) => query.where({ status: 'failed' }))) {
    await preloadFor(books, failed, subscriptions, ({ subscription_id }) => subscription_id);
    for (const charge of failed) if (chargeTypeOf(books, charge) === 'recurring_repeat') ids.push(charge.id);
  }
  return ids;
}
