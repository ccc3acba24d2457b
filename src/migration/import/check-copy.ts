import type { Books } from '../../accounts/books.js';
import { targetTime } from '../../accounts/clock.js';
import { recurringCharges } from '../../billing/tables.js';
import { charges, subscriptions } from '../../subscriptions/tables.js';
import { formatDay, laterOf } from '../../values/day.js';
import { dayAt } from '../../values/instant.js';

/** The legacy API does not tell the time, but its records do: none is from the future, and what is due gets billed. */
async function doubtAboutClock(books: Books): Promise<string | undefined> {
  const zone = books.account.time_zone;
  const today = dayAt(targetTime(books.account), zone);
  const [charge] = await books.select(charges, (query) => query.orderBy('created', 'desc').limit(1));
  const [subscription] = await books.select(subscriptions, (query) => query.orderBy('created_on', 'desc').limit(1));
  if (!subscription) return undefined;
  const newest = laterOf(subscription.created_on, dayAt(charge?.created ?? 0, zone));
  const advice = "Import again with the source's time in --now";
  if (newest > today)
    return `The source has records of ${formatDay(newest)}, and the copy's today is ${formatDay(today)}. ${advice}.`;

  const [missed] = await books.select(recurringCharges, (query) =>
    query
      .where({ status: 'ACTIVE', paused: 0 })
      .whereBetween('next_date', [newest + 1, today - 1])
      .orderBy('next_date')
      .limit(1),
  );
  return (
    missed &&
    `The source has billed nothing since ${formatDay(newest)}, though a payment was due on ${formatDay(missed.next_date)} ` +
      `and the copy's today is ${formatDay(today)}. ${advice}, or once its daily run works.`
  );
}

/** The doubts that only the whole copy shows. */
export async function checkCopy(books: Books): Promise<string[]> {
  const isEmpty = (await books.count(subscriptions, (query) => query.where({ active: 1 }))) === 0;
  const aboutClock = await doubtAboutClock(books);
  return [
    ...(isEmpty ? ["The copy has no active subscription. Check that the URL and the keys are the live book's."] : []),
    ...(aboutClock ? [aboutClock] : []),
  ];
}
