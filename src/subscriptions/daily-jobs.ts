import type { Books } from '../accounts/books.js';
import { dailyJob } from '../accounts/daily-job.js';
import { completeRecurringCharge } from '../billing/recurring-charges.js';
import { dialectOf } from './dialect.js';
import { liveTemplates } from './emails/compose.js';
import { announce } from './notices.js';
import { remindersFor } from './reminders.js';
import { deactivate, nextChargeDateOf, notificationUrlOf, planAhead, withRecurringCharges } from './subscription.js';
import { plans, subscriptions, type Subscription } from './tables.js';

export const expiryJob = dailyJob(subscriptions, 'expire_on', async (books, due) => {
  for (const [subscription, recurringCharge] of await withRecurringCharges(books, due)) {
    deactivate(books, subscription);
    await completeRecurringCharge(books, recurringCharge, 'schedule_complete');
    announce(books, 'recurring_expire', subscription);
    books.note('expirations');
  }
});

/** Reminders that nobody would get would still cost the daily run time, so they rest until `wakeReminders` or an update. */
async function withAudience(books: Books, due: Subscription[]): Promise<Subscription[]> {
  if ((await liveTemplates(books)).length > 0) return due;
  await books.preload(
    plans,
    due.map(({ plan_id }) => plan_id),
  );
  const hasUrl = (row: Subscription) =>
    notificationUrlOf(row, books.loadedIfAny(plans, row.plan_id), dialectOf(books)) !== '';
  for (const row of due) if (!hasUrl(row)) books.update(subscriptions, row, { remind_on: null });
  return due.filter(hasUrl);
}

/** For when an email template or a plan's URL gives resting reminders someone to go to. */
export async function wakeReminders(books: Books, which: { plan_id?: number } = {}): Promise<void> {
  for await (const batch of books.scan(subscriptions, (query) =>
    query.where({ active: 1, remind_on: null, ...which }),
  )) {
    for (const pair of await withRecurringCharges(books, batch)) planAhead(books, ...pair);
  }
}

export const reminderJob = dailyJob(subscriptions, 'remind_on', async (books, due) => {
  for (const [subscription, recurringCharge] of await withRecurringCharges(books, await withAudience(books, due))) {
    const reminders = remindersFor(
      nextChargeDateOf(subscription, recurringCharge),
      subscription.end_date,
      dialectOf(books),
    );
    for (const { action, day } of reminders) if (day === books.today) announce(books, action, subscription);
    planAhead(books, subscription, recurringCharge);
  }
});
