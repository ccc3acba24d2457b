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

export interface ComparedPayment {
  date: string;
  /** Such as `"9.99"`, or `"-9.99"` for a refund. */
  amount: string;
  /** `recorded` is money that changed hands elsewhere. */
  status: 'paid' | 'refunded' | 'declined' | 'recorded';
}

export interface Calendars {
  /** The email, or else the name and the last four digits. */
  payer: string;
  old: ComparedPayment[];
  ported: ComparedPayment[];
}

/** The first day on which a payer's calendars part, with the payments of that day. */
export interface Difference extends Calendars {
  date: string;
  cause?: Cause;
  /** Who, when, how much and why. */
  message: string;
}

export interface Comparison {
  equal: boolean;
  /** The verdict, with the first ten differences. Give it to your assertion. */
  message: string;
  /** The last day that was compared. */
  through: string;
  payers: number;
  payments: { old: number; ported: number };
  /** At most one for each payer. */
  differences: Difference[];
  /** For how many payers each ignored cause was needed. */
  ignored: Partial<Record<Cause, number>>;
  /** The whole calendars of up to 100 payers, those that differ first. */
  calendars?: Calendars[];
}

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

export interface Translation {
  /** In order, as `modern` takes them. */
  requests: { method: 'GET' | 'POST' | 'PATCH'; path: string; body?: Record<string, unknown> }[];
  /** What has no counterpart in `/v1`. Each starts with its kind, such as `free: `. */
  notes: string[];
}
