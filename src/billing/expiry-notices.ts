import { dailyJob } from '../accounts/daily-job.js';
import type { Day } from '../values/day.js';
import { raiseRecurringCharge, raiseSavedMethod } from './events.js';
import { isExpired, nextExpiryNotice, type PaymentMethod } from './payment-method.js';
import { recurringCharges, savedMethods } from './tables.js';

const noticeFor = (method: PaymentMethod | null, today: Day) =>
  isExpired(method, today) ? 'payment_method.expired' : 'payment_method.expiring';

export const expiryNoticeJobs = [
  dailyJob(recurringCharges, 'expiry_notice_on', (books, due) => {
    for (const row of due) {
      books.update(recurringCharges, row, { expiry_notice_on: nextExpiryNotice(row.method, books.today) });
      raiseRecurringCharge(books, noticeFor(row.method, books.today), row);
    }
  }),
  dailyJob(savedMethods, 'expiry_notice_on', (books, due) => {
    for (const row of due) {
      books.update(savedMethods, row, { expiry_notice_on: nextExpiryNotice(row.method, books.today) });
      raiseSavedMethod(books, noticeFor(row.method, books.today), row);
    }
  }),
];
