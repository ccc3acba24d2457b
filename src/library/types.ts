// The control API's bodies, as users of the library see them. Times are ISO 8601, and dates `YYYY-MM-DD`.
import type { z } from 'zod';
import type { ClientType, DialectName } from '../accounts/settings.js';
import type * as replies from '../control/public-replies.js';
import type { FAULT_CODES } from '../billing/errors.js';

export interface AccountOptions {
  name?: string;
  /** Where emails to `client` go. */
  email?: string;
  /** `receivepay`, the default, follows the vendor's documentation; `opengateway` follows the real server. */
  dialect?: DialectName;
  /** An IANA name. The default is UTC. */
  time_zone?: string;
  /** A code such as `UM5`, by which the `opengateway` dialect shifts the dates that it shows. It changes no billing. */
  timezone?: string;
  /** Whether it may make and manage clients with the reseller methods. The default is `end_user`, which may not. */
  client_type?: ClientType;
  /** Stops the clock at this date or time. Without it, the clock follows real time. */
  now?: string | Date;
  /** For a notification handler that checks it. The default is the next one. */
  client_id?: number;
  api_id?: string;
  secret_key?: string;
  /** Declines in a row, one a day, before a subscription ends. The default is 1. */
  failures_allowed?: number;
  /** How long a subscription with no end lasts. The default is 730. */
  open_ended_days?: number;
  /** How many messages a receiver is sent at a time. One subscription's never overlap. The default is 1. */
  deliveries_at_once?: number;
  /** The pause between a reply and the notifications that its request caused. The default is 100. */
  delivery_delay_ms?: number;
  /** How long a receiver has to answer. Raise it for a breakpoint in the handler. The default is 5,000. */
  delivery_timeout_ms?: number;
}

export type AccountState = z.output<typeof replies.accountState>;

/** Where a move ended, and how much of each thing happened on the way. */
export type ClockMove = z.output<typeof replies.clockMove>;

export interface CouponOptions {
  code: string;
  applies_to: 'first_payment' | 'later_payments' | 'all_payments' | 'charge' | 'free_trial';
  percent_off?: number;
  /** Such as `"5.00"`. */
  amount_off?: string;
  trial_days?: number;
  start_date?: string;
  end_date?: string;
  max_uses?: number;
  max_uses_per_customer?: number;
  plan_ids?: (number | string)[];
}

export type Checkout = z.output<typeof replies.checkoutReply>;
export type Profile = z.output<typeof replies.profileReply>;
export type ProfileChanges = Partial<Omit<Profile, 'recurring_id'>> & { recurring_id?: number | string };

type FaultCode<Kind extends keyof typeof FAULT_CODES> = (typeof FAULT_CODES)[Kind][number];

export type FaultOptions = {
  /** How often it strikes. The default is 1. */
  times?: number;
  /** Such as `Recur`, `POST /v1/charges` or `recurring_charge`. */
  method?: string;
  recurring_id?: number | string;
} & (
  | { kind: 'decline'; code?: FaultCode<'decline'> }
  | { kind: 'failed_settlement'; code?: FaultCode<'failed_settlement'>; method?: undefined }
  | { kind: 'decline' | 'unavailable' | 'lost_reply' | 'duplicate_notification' | 'drop_notification' }
  | { kind: 'delay'; ms: number }
);

export type Attempt = z.output<typeof replies.attempt>;

export type Notification = z.output<typeof replies.notification>;

export type Email = z.output<typeof replies.email>;

/** One call to `/api` or `/v1`, with card numbers, CVVs and keys masked. */
export type RequestRecord = z.output<typeof replies.requestRecord>;

/** Plain JSON, which any later release can restore. */
export type Snapshot = z.output<typeof replies.snapshot>;

export interface ImportOptions {
  /** The URL that the legacy client posts to. */
  from: string;
  api_id: string;
  secret_key: string;
  /** Stops the clock at the source's present time. Without it, the clock follows real time. */
  now?: string | Date;
  /** The zone in which the source runs its days. */
  time_zone?: string;
  /** The client's `timezone` at the source, such as `UM5`. Without it, the shift of its dates is worked out. */
  client_timezone?: string;
}

export type ImportResult = z.output<typeof replies.importResult>;

export interface MigrationOptions {
  /** The folder for `requests.jsonl`, `cards.csv`, `report.html` and `report.csv`. */
  out: string;
  /** The last day that the legacy server bills. The default is the account's today. */
  cutover?: string;
  /** Turns 30, 90 and 365 days into 1, 3 and 12 months. */
  calendar_months?: boolean;
  /** Writes these requests with no end: those with one of the two decisions, and recurring IDs. */
  bill_on?: readonly ('default_end' | 'early_end' | number | `${number}`)[];
}

export type MigrationResult = z.output<typeof replies.migrationResult>;
