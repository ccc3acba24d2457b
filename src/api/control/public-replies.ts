// The replies that the library hands on to its users, whose types come from these schemas.
import { z } from 'zod';
import { DIALECT_NAMES } from '../../accounts/account.js';
import { SOURCES } from '../../accounts/journal.js';
import { DELIVERY_STATUSES } from '../../delivery/outbox.js';
import { count, dayText, moneyText, timeText } from './reply.js';

const text = z.string();
const freeObject = z.record(text, z.unknown());

export const accountState = z
  .strictObject({
    client_id: z.int(),
    api_id: text,
    secret_key: text,
    public_key: text,
    name: text,
    email: text,
    dialect: z.enum(DIALECT_NAMES),
    time_zone: text,
    timezone: text,
    failures_allowed: count,
    open_ended_days: count,
    holds_deliveries: z.boolean(),
    now: timeText,
    /** In the account's time zone. */
    today: dayText,
    real_time: z.boolean(),
  })
  .meta({ id: 'AccountState' });

export const clockMove = z
  .strictObject({
    now: timeText,
    payments: count,
    declines: count,
    expirations: count,
    notifications: count,
    webhooks: count,
    emails: count,
  })
  .meta({ id: 'ClockMove' });

export const snapshot = z.looseObject({ format: text, version: z.int() }).meta({ id: 'Snapshot' });

export const attempt = z
  .strictObject({
    at: timeText,
    ok: z.boolean(),
    http_status: count.nullable(),
    /** The start of the receiver's reply. */
    reply: text.nullable(),
    error: text.nullable(),
    /** A resend or a duplicate. */
    extra: z.boolean(),
  })
  .meta({ id: 'Attempt' });

const delivery = {
  id: z.int(),
  recurring_id: z.int().nullable(),
  created: timeText,
  status: z.enum(DELIVERY_STATUSES),
  next_attempt: timeText.nullable(),
  attempts: z.array(attempt),
};

export const notification = z
  .strictObject({
    ...delivery,
    kind: z.enum(['notification', 'webhook']),
    /** The legacy action, or the modern event type. */
    action: text,
    url: text,
    /** The form that is posted, or the event. */
    fields: freeObject,
  })
  .meta({ id: 'Notification' });

export const email = z
  .strictObject({
    ...delivery,
    trigger: text,
    to: text,
    from: text,
    from_name: text,
    subject: text,
    body: text,
    is_html: z.boolean(),
  })
  .meta({ id: 'Email' });

export const requestRecord = z
  .strictObject({
    id: z.int(),
    at: timeText,
    api: z.enum(['legacy', 'modern']),
    method: text,
    source: z.enum(SOURCES),
    status: z.enum(['ok', 'declined', 'failed']),
    fields: freeObject,
    /** Fields that were sent and that nothing read. */
    ignored_fields: z.array(text),
    /** For some of those, the field that was probably meant. */
    likely_spellings: z.record(text, text),
    http_status: count,
    code: text.nullable(),
    reply: text,
    /** The cause of an error. */
    reason: text.nullable(),
  })
  .meta({ id: 'RequestRecord' });

export const importResult = z
  .strictObject({
    client_id: z.int(),
    dialect: z.enum(DIALECT_NAMES),
    now: timeText,
    /** How far the source shifts the times that it shows. */
    date_shift_hours: z.number(),
    plans: count,
    gateways: count,
    customers: count,
    subscriptions: count,
    charges: count,
    /** Records that were not as expected, and what was done with each. */
    oddities: z.array(z.strictObject({ record: text, id: text, problem: text })),
    /** Why the copy may bill otherwise than its source. With any, it cannot be proven. */
    doubts: z.array(text),
  })
  .meta({ id: 'ImportResult' });

export const migrationResult = z.strictObject({
  /** True when there is no doubt, and the proof found no difference that is not listed as a decision. */
  proven: z.boolean(),
  doubts: z.array(text),
  cutover: dayText,
  /** Active subscriptions. */
  subscriptions: count,
  /** How many of them fall into each group. */
  groups: z.record(text, count),
  /** Lines in `requests.jsonl`. */
  requests: count,
  /** Subscriptions that are billed on past their legacy end. */
  billed_on: count,
  payments_compared: count,
  /** Subscriptions on which the proof failed. */
  differences: count,
  /** How many subscriptions need each kind of decision. */
  decisions: z.record(text, count),
  /** Other records that the import found odd. The report lists them. */
  other_oddities: count,
  /** After the cutover, as decimal strings. */
  revenue_before: moneyText,
  revenue_after: moneyText,
  /** The furthest that any payment moves, which only calendar months should cause. */
  largest_shift_days: count,
});
