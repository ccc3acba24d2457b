import { dailyJob } from '../accounts/daily-job.js';
import { completeRecurringCharge } from '../billing/recurring-charges.js';
import { dialectOf } from './dialect.js';
import { announce } from './notices.js';
import { remindersFor } from './reminders.js';
import { deactivate, nextChargeDateOf, planAhead, withRecurringCharges } from './subscription.js';
import { subscriptions } from './tables.js';

export const expiryJob = dailyJob(subscriptions, 'expire_on', async (books, due) => {
  for (const [subscription, recurringCharge] of await withRecurringCharges(books, due)) {
    deactivate(books, subscription);
    await completeRecurringCharge(books, recurringCharge, 'schedule_complete');
    announce(books, 'recurring_expire', subscription);
    books.note('expirations');
  }
});

export const reminderJob = dailyJob(subscriptions, 'remind_on', async (books, due) => {
  for (const [subscription, recurringCharge] of await withRecurringCharges(books, due)) {
    const reminders = remindersFor(
      nextChargeDateOf(subscription, recurringCharge),
      subscription.end_date,
      dialectOf(books),
    );
    for (const { action, day } of reminders) if (day === books.today) announce(books, action, subscription);
    planAhead(books, subscription, recurringCharge);
  }
});
