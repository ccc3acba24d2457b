import { scheduleResource } from '../../billing/resources.js';
import { dateOnOrAfter, restartedOn } from '../../billing/schedule.js';
import type { Day } from '../../values/day.js';
import { firstDivergence, type Payment } from '../calendar.js';
import { capFields } from '../export/modern-request.js';
import type { Request } from './requests-file.js';
import { lessPaid, paymentsOf } from './terms.js';

/**
 * The request, less the payments that the legacy server has taken since the export. `undefined` if no schedule that
 * is sent today has the others' dates: one that starts in a short month would lose its day of the month.
 */
export function remainingRequest(
  request: Request,
  { paid, owed, horizon }: { paid: Payment[]; owed: Payment[]; horizon: Day },
  today: Day,
): { data?: object } | undefined {
  const body = JSON.parse(request.json) as { data?: object };
  if (paid.length === 0) return body;

  const left = lessPaid(request.terms, paid);
  const candidates = [restartedOn(left.schedule, owed[0]?.date ?? today), left.schedule];
  const schedule = candidates.find(
    (each) =>
      !firstDivergence(owed, paymentsOf({ ...left, schedule: each, from: dateOnOrAfter(each, today) }, horizon)),
  );
  const terms = schedule && {
    amount: Math.min(left.amount, left.moneyLeft),
    schedule: scheduleResource(schedule),
    ...capFields(left),
  };
  return terms && { ...body, ...terms };
}
