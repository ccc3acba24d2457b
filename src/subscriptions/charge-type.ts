import type { Books } from '../accounts/books.js';
import { dayAt } from '../values/instant.js';
import { preloadFor } from './lookup.js';
import { charges, subscriptions, type Charge } from './tables.js';

/** The charge's subscription must be loaded. */
export function chargeTypeOf(books: Books, { subscription_id, created }: Charge): string {
  if (subscription_id === null) return 'single_charge';
  const start = books.loadedIfAny(subscriptions, subscription_id)?.start_date;
  return start === dayAt(created, books.account.time_zone) ? 'recurring_charge' : 'recurring_repeat';
}

/** The type depends on the account's time zone, which SQL does not know. */
export async function failedRepeatIds(books: Books): Promise<number[]> {
  const ids: number[] = [];
  for await (const failed of books.scan(charges, (query) => query.where({ status: 'failed' }))) {
    await preloadFor(books, failed, subscriptions, ({ subscription_id }) => subscription_id);
    for (const charge of failed) if (chargeTypeOf(books, charge) === 'recurring_repeat') ids.push(charge.id);
  }
  return ids;
}
