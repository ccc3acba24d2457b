import { z } from 'zod';
import { CONTACT_FIELDS } from '../accounts/client.js';
import { MAX_INTEGER, column, defineTable, type RowOf } from '../store/table.js';

const firstId = 1000;

export const CUSTOMER_FIELDS = ['internal_id', ...CONTACT_FIELDS] as const;
export type CustomerField = (typeof CUSTOMER_FIELDS)[number];

const columnsFor = <Name extends string>(names: readonly Name[], type: z.ZodString) =>
  Object.fromEntries(names.map((name) => [name, type])) as Record<Name, z.ZodString>;

export const customers = defineTable(
  'customers',
  {
    created: column.instant,
    deleted: column.flag,
    ...columnsFor(CUSTOMER_FIELDS, column.text),
    // Each field again, folded for filters and sorts.
    ...columnsFor(
      CUSTOMER_FIELDS.map((name) => `${name}_key` as const),
      column.text,
    ),
  },
  { firstId, tallyBy: 'deleted' },
);
export type Customer = RowOf<typeof customers>;

export const plans = defineTable(
  'plans',
  {
    name: column.text,
    amount: column.cents,
    interval: column.count.min(1),
    free_trial: column.count,
    occurrences: column.count,
    notification_url: column.text,
    deleted: column.flag,
  },
  { firstId },
);
export type Plan = RowOf<typeof plans>;

export const gateways = defineTable(
  'gateways',
  {
    created: column.instant,
    type: column.text,
    alias: column.text,
    /** The only settings that are kept. The others may be credentials. */
    mode: column.text.nullable(),
    currency: column.text.nullable(),
    enabled: column.flag,
    is_default: column.flag,
    deleted: column.flag,
  },
  { firstId },
);
export type Gateway = RowOf<typeof gateways>;

export const COUPON_KINDS = ['first_payment', 'later_payments', 'all_payments', 'charge', 'free_trial'] as const;

export const coupons = defineTable('coupons', {
  code: column.text,
  code_key: column.text,
  applies_to: z.enum(COUPON_KINDS),
  percent_off: z.number().min(0).max(100).nullable(),
  amount_off: column.cents.nullable(),
  trial_days: column.count.nullable(),
  start_date: column.day.nullable(),
  end_date: column.day.nullable(),
  max_uses: column.count.nullable(),
  max_uses_per_customer: column.count.nullable(),
  plan_ids: z.array(column.id),
  uses: column.count,
});
export type Coupon = RowOf<typeof coupons>;

export const couponUses = defineTable('coupon_uses', { coupon_id: column.id, customer_id: column.id });

export const PROFILE_STATUSES = ['Active', 'Suspended', 'Cancelled'] as const;

const profile = z.strictObject({
  status: z.enum(PROFILE_STATUSES),
  failed_payments: column.count,
  card_last_four: z.string().regex(/^\d{1,4}$/),
});
export type Profile = z.output<typeof profile>;

/** What only the legacy API knows. The amount, the interval, the next date and the card are the recurring charge's. */
export const subscriptions = defineTable(
  'subscriptions',
  {
    recurring_charge_id: column.id,
    customer_id: column.id,
    gateway_id: column.id,
    plan_id: column.id.nullable(),
    coupon: column.text,
    notification_url: column.text,
    active: column.flag,
    created_on: column.day,
    start_date: column.day,
    /** The first day without a payment. */
    end_date: column.day,
    /** The end that the client named, before a card's expiry cut it short. */
    asked_end: column.day.nullable(),
    last_charge_date: column.day.nullable(),
    cancelled_at: column.instant.nullable(),
    number_occurrences: column.count,
    renewed: column.id.nullable(),
    updated: column.id.nullable(),
    /** Set if PayPal bills it. */
    profile: profile.nullable(),
    expire_on: column.day.nullable(),
    remind_on: column.day.nullable(),
  },
  { firstId, tallyBy: 'active' },
);
export type Subscription = RowOf<typeof subscriptions>;

/** The legacy side of a transaction, which has the amount. */
export const charges = defineTable(
  'charges',
  {
    created: column.instant,
    /** The account's day at the time. If it is null, that is the day of `created` in the account's present zone. */
    made_on: column.day.nullable(),
    transaction_id: column.id,
    gateway_id: column.id,
    customer_id: column.id.nullable(),
    /** An imported failed charge may name a subscription that does not exist. */
    subscription_id: column.id.nullable(),
    coupon: column.text,
    card_last_four: column.text,
    status: z.enum(['ok', 'failed', 'refunded']),
    refunded_at: column.instant.nullable(),
  },
  { firstId, tallyBy: 'status' },
);
export type Charge = RowOf<typeof charges>;

export const CHECKOUT_STATUSES = ['waiting', 'approved', 'abandoned', 'failed', 'withdrawn'] as const;

/** A buyer's visit to PayPal, for either a charge or a subscription. */
export const checkouts = defineTable('checkouts', {
  created: column.instant,
  /** Goes into the token, so that a link from before a reset does not lead to the checkout that has its ID now. */
  nonce: z.string().regex(/^[0-9a-f]{32}$/),
  status: z.enum(CHECKOUT_STATUSES),
  charge_id: column.id.nullable(),
  subscription_id: column.id.nullable(),
  /** What is due on approval. */
  amount: column.cents,
  return_url: column.longText,
  cancel_url: column.longText,
});
export type Checkout = RowOf<typeof checkouts>;

export const ACTIONS = [
  'charge',
  'new_customer',
  'new_recurring',
  'recurring_charge',
  'recurring_fail',
  'recurring_expire',
  'recurring_cancel',
  'recurring_expiring_in_week',
  'recurring_expiring_in_month',
  'recurring_autorecur_in_week',
  'recurring_autorecur_in_month',
] as const;
export type Action = (typeof ACTIONS)[number];

export const emailTemplates = defineTable(
  'email_templates',
  {
    trigger: z.enum(ACTIONS),
    email_subject: column.text,
    email_body: column.longText,
    from_name: column.text,
    from_email: column.text,
    is_html: column.flag,
    /** `customer`, `client` or an address. */
    to_address: column.text,
    bcc_address: column.text,
    /** A plan's ID, 0 for any plan or none, -1 for none. */
    plan: z.int().min(-1).max(MAX_INTEGER),
    deleted: column.flag,
  },
  { firstId },
);
export type EmailTemplate = RowOf<typeof emailTemplates>;

/** What an import found odd, kept so that the migration report can say it again. */
export const importOddities = defineTable('import_oddities', {
  record: column.text,
  record_id: column.longText,
  problem: column.longText,
});

/** What a proof must know about the import that made this account. There is one row at most. */
export const imports = defineTable('imports', {
  /** The account's day when the reading began. */
  read_on: column.day,
  /** What the source had added to its dates. */
  shift_minutes: z.int().min(-2880).max(2880),
  /** How many of the source's active subscriptions are not active here. */
  left_out: column.count,
  /** Of the active subscriptions as they were copied. */
  fingerprint: column.text,
  /** Why the copy may not bill as its source does. */
  doubts: z.array(column.longText),
});
