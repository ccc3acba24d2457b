// What each subscription and recurring charge has billed, and will.
import { toSchedule } from '../../bridge/to-modern.js';
import type { Day } from '../../values/day.js';
import type { Payment } from '../calendar.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import type { ModernClient } from '../clients/modern.js';
import { historyOf } from './fit.js';
import type { LegacySubscription } from './legacy-side.js';
import { paymentsOf, type Terms } from './terms.js';

export interface Entry extends Payment {
  side: 'legacy' | 'modern';
  /** Such as `subscription 1000`. */
  biller: string;
  /** The money was kept, or is yet to be taken. Otherwise it was declined or given back. */
  isKept: boolean;
  isDeclined: boolean;
}

export type Attempt = Payment & Partial<Pick<Entry, 'isKept' | 'isDeclined'>>;

const entriesBy = (side: Entry['side'], biller: string, attempts: Attempt[]): Entry[] =>
  attempts.map(({ date, amount, isKept = true, isDeclined = false }) => ({
    date,
    amount,
    side,
    biller,
    isKept,
    isDeclined,
  }));

export const ownTerms = ({ amount, interval, next, end }: LegacySubscription): Terms => ({
  amount,
  schedule: toSchedule({ interval, start: next, end }),
  from: next,
  countLeft: Infinity,
  moneyLeft: Infinity,
});

export const legacyEntries = ({ id }: LegacySubscription, attempts: Attempt[]): Entry[] =>
  entriesBy('legacy', `subscription ${id}`, attempts);

export async function modernEntries(modern: ModernClient, each: RecurringCharge, horizon: Day): Promise<Entry[]> {
  const history = (await historyOf(modern, each))
    .filter(({ state }) => state !== 'IGNORED')
    .map((occurrence) => ({ ...occurrence, isDeclined: occurrence.state === 'FAILED' }));
  const ahead = each.ahead ? paymentsOf(each.ahead, horizon) : [];
  return entriesBy('modern', `recurring charge ${each.id}`, [...history, ...ahead]);
}
