import type { z } from 'zod';
import type { calendars, comparison, translation } from '../control/porting-replies.js';
import type { CauseName } from '../migration/compare/cause-names.js';

export type Cause = CauseName;

export interface CompareOptions {
  /** How far ahead to look. The default is 1,100; 0 compares only the past. */
  days?: number;
  /** The causes that you accept. Each excuses only the payments that it accounts for. */
  ignore?: readonly Cause[];
  /** Adds `calendars`. */
  calendars?: boolean;
}

export type ComparedPayment = Calendars['old'][number];

export type Calendars = z.output<typeof calendars>;

/** The first day on which a payer's calendars part, with the payments of that day. */
export type Difference = Comparison['differences'][number];

export type Comparison = z.output<typeof comparison>;

export type TranslatableMethod =
  | 'Recur'
  | 'GetRecurring'
  | 'GetRecurrings'
  | 'UpdateRecurring'
  | 'ChangeRecurringPlan'
  | 'UpdateCreditCard'
  | 'CancelRecurring'
  | 'RecordSubscriptionPayment'
  | 'Charge'
  | 'Refund';

export type Translation = z.output<typeof translation>;
