// The replies that the library hands on to its users, whose types come from these schemas. Users compile this file's
// declarations, so it holds schemas alone.
import { z } from 'zod';
import { CLIENT_TYPES, DIALECT_NAMES } from '../accounts/settings.js';
import { SOURCES } from '../accounts/journal.js';
import { DELIVERY_STATUSES } from '../delivery/outbox.js';
import { GROUP_NAMES } from '../migration/export/groups.js';
import { CHECKOUT_STATUSES, PROFILE_STATUSES } from '../subscriptions/tables.js';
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
    deliveries_at_once: count,
    delivery_delay_ms: count,
    delivery_timeout_ms: count,
    client_type: z.enum(CLIENT_TYPES),
    parent_id: z.int().nullable().describe('The account whose NewClient made this one'),
    suspended: z.boolean().describe('By SuspendClient, which locks the keys'),
    deleted: z.boolean().describe('By DeleteClient, which locks the keys'),
    holds_deliveries: z.boolean(),
    now: timeText,
    today: dayText.describe("In the account's time zone"),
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
    failed_attempts: count,
    failed_deliveries: count,
  })
  .meta({ id: 'ClockMove' });

export const snapshot = z.looseObject({ format: text, version: z.int() }).meta({ id: 'Snapshot' });

export const attempt = z
  .strictObject({
    at: timeText,
    ok: z.boolean(),
    http_status: count.nullable(),
    reply: text.nullable().describe("The start of the receiver's reply"),
    error: text.nullable(),
    extra: z.boolean().describe('A resend or a duplicate'),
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
    action: text.describe('The legacy action, or the modern event type'),
    url: text,
    fields: freeObject.describe('The form that is posted, or the event'),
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
    ignored_fields: z.array(text).describe('Fields that were sent and that nothing read'),
    likely_spellings: z.record(text, text).describe('For some of those, the field that was probably meant'),
    http_status: count,
    code: text.nullable(),
    reply: text,
    reason: text.nullable().describe('The cause of an error'),
  })
  .meta({ id: 'RequestRecord' });

export const checkoutReply = z
  .strictObject({
    created: timeText,
    status: z.enum(CHECKOUT_STATUSES),
    redirect: z.string(),
    amount: moneyText.describe('What is due on approval'),
    charge_id: count.nullable(),
    recurring_id: count.nullable(),
    location: z.string().nullable().describe('Where the buyer was sent after approving or giving up'),
  })
  .meta({ id: 'Checkout' });

export const profileReply = z
  .strictObject({ recurring_id: count, status: z.enum(PROFILE_STATUSES), failed_payments: count })
  .meta({ id: 'Profile' });

export const importResult = z
  .strictObject({
    client_id: z.int(),
    dialect: z.enum(DIALECT_NAMES),
    now: timeText,
    date_shift_hours: z.number().describe('What the source had added to its dates. The copy has the true ones'),
    plans: count,
    gateways: count,
    customers: count,
    subscriptions: count,
    charges: count,
    oddities: z
      .array(z.strictObject({ record: text, id: text, problem: text }))
      .describe('Records that were not as expected, and what was done with each'),
    doubts: z.array(text).describe('Why the copy may bill otherwise than its source. With any, it cannot be proven'),
  })
  .meta({ id: 'ImportResult' });

export const migrationResult = z.strictObject({
  proven: z
    .boolean()
    .describe('True when there is no doubt, and the proof found no difference that is not listed as a decision'),
  doubts: z.array(text).describe('Why an imported account may not bill as its source does'),
  cutover: dayText,
  subscriptions: count.describe('Active subscriptions, with those that the import left out'),
  groups: z.record(z.enum(GROUP_NAMES), count).describe('Each of them is in exactly one group'),
  requests: count.describe('Lines in `requests.jsonl`'),
  billed_on: count.describe('Those whose end `bill_on` lifted'),
  payments_compared: count,
  differences: count.describe('Subscriptions on which the proof failed'),
  decisions: z.record(text, count).describe('How many subscriptions need each kind of decision'),
  other_oddities: count.describe('Other records that the import found odd. The report lists them'),
  revenue_before: moneyText.describe('After the cutover, as decimal strings'),
  revenue_after: moneyText,
  largest_shift_days: count.describe('The furthest that any payment moves, which only calendar months should cause'),
});
