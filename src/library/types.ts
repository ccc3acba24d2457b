// The control API's bodies, as users of the library see them. Times are ISO 8601, and dates `YYYY-MM-DD`.
import type { FAULT_CODES } from '../billing/errors.js';

export type { Checkout, Profile, ProfileChanges } from '../api/control/checkouts.js';

export interface AccountOptions {
  name?: string;
  /** Where emails to `client` go. */
  email?: string;
  /** `receivepay`, the default, follows the vendor's documentation; `opengateway` follows the real server. */
  dialect?: 'receivepay' | 'opengateway';
  /** An IANA name. The default is UTC. */
  time_zone?: string;
  /** A code such as `UM5`, by which the `opengateway` dialect shifts the dates that it shows. It changes no billing. */
  timezone?: string;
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
}

export interface AccountState extends Required<Omit<AccountOptions, 'now'>> {
  public_key: string;
  now: string;
  /** In the account's time zone. */
  today: string;
  real_time: boolean;
  holds_deliveries: boolean;
}

/** Where a move ended, and how much of each thing happened on the way. */
export interface ClockMove {
  now: string;
  payments: number;
  declines: number;
  expirations: number;
  notifications: number;
  webhooks: number;
  emails: number;
}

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

export interface Attempt {
  at: string;
  ok: boolean;
  http_status: number | null;
  /** The start of the receiver's reply. */
  reply: string | null;
  error: string | null;
  /** A resend or a duplicate. */
  extra: boolean;
}

interface Delivery {
  id: number;
  recurring_id: number | null;
  created: string;
  status: 'pending' | 'delivered' | 'failed' | 'held' | 'recorded';
  next_attempt: string | null;
  attempts: Attempt[];
}

export interface Notification extends Delivery {
  kind: 'notification' | 'webhook';
  /** The legacy action, or the modern event type. */
  action: string;
  url: string;
  /** The form that is posted, or the event. */
  fields: Record<string, unknown>;
}

export interface Email extends Delivery {
  trigger: string;
  to: string;
  from: string;
  from_name: string;
  subject: string;
  body: string;
  is_html: boolean;
}

/** One call to `/api` or `/v1`, with card numbers, CVVs and keys masked. */
export interface RequestRecord {
  id: number;
  at: string;
  api: 'legacy' | 'modern';
  method: string;
  fields: Record<string, unknown>;
  http_status: number;
  code: string | null;
  reply: string;
  /** The cause of an error. */
  reason: string | null;
}

/** Plain JSON, which any later release can restore. */
export interface Snapshot {
  format: string;
  version: number;
  [part: string]: unknown;
}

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

export interface ImportResult {
  client_id: number;
  dialect: 'receivepay' | 'opengateway';
  now: string;
  plans: number;
  gateways: number;
  customers: number;
  subscriptions: number;
  charges: number;
  /** Records that were not as expected, and what was done with each. */
  oddities: { record: string; id: string; problem: string }[];
  /** What the source had added to its dates. The copy has the true ones. */
  date_shift_hours: number;
  /** Why the copy may not bill as its source does. With any, `migrate` does not call it proven. */
  doubts: string[];
}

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

export interface MigrationResult {
  /** True when the proof found no difference that is not listed as a decision, and there is no doubt. */
  proven: boolean;
  /** Why an imported account may not bill as its source does. */
  doubts: string[];
  cutover: string;
  /** Active subscriptions, with those that the import left out. */
  subscriptions: number;
  /** Each of them is in exactly one group. */
  groups: Record<
    'request' | 'nothing_left' | 'free' | 'self_billing' | 'currency' | 'overdue' | 'failed' | 'left_out',
    number
  >;
  /** Lines in `requests.jsonl`. */
  requests: number;
  /** Those whose end `bill_on` lifted. */
  billed_on: number;
  payments_compared: number;
  /** Subscriptions on which the proof failed. */
  differences: number;
  /** How many subscriptions need each kind of decision. */
  decisions: Record<string, number>;
  /** Other records that the import found odd, such as a subscription that it left out. The report lists them. */
  other_oddities: number;
  /** After the cutover, as decimal strings. */
  revenue_before: string;
  revenue_after: string;
  /** The furthest that any payment moves, which only calendar months should cause. */
  largest_shift_days: number;
}
