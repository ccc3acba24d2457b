import { z } from 'zod';
import { column, defineTable, type RowOf } from '../store/table.js';
import { contact } from './client.js';
import { CLIENT_TYPES, DIALECT_NAMES, NUMBER_SETTINGS, type NumberSetting } from './settings.js';

export const FAULT_KINDS = [
  'decline',
  'failed_settlement',
  'delay',
  'unavailable',
  'lost_reply',
  'duplicate_notification',
  'drop_notification',
] as const;

export const fault = z.object({
  id: column.id,
  kind: z.enum(FAULT_KINDS),
  /** How many more times it strikes. */
  times: column.count,
  method: z.string().optional(),
  recurring_id: z.union([z.number(), z.string()]).optional(),
  /** What a `decline` or a `failed_settlement` fails with. */
  code: z.string().optional(),
  ms: column.count.optional(),
});
export type Fault = z.output<typeof fault>;

const inRange = ({ min, max }: NumberSetting) => z.int().min(min).max(max);

/** What a reset restores and a snapshot carries, besides the clock and the records. */
export const accountSettings = z.strictObject({
  dialect: z.enum(DIALECT_NAMES),
  time_zone: column.text,
  /** The client's code, such as UM5. It changes how the legacy API shows dates, and no billing. */
  timezone: column.text,
  client_type: z.enum(CLIENT_TYPES),
  contact,
  failures_allowed: column.count.min(1),
  open_ended_days: column.count.min(1),
  /** Nothing is sent. An imported account's URLs and addresses are real ones. */
  holds_deliveries: column.flag,
  /** How many messages each receiver may be sent at a time. */
  deliveries_at_once: inRange(NUMBER_SETTINGS.deliveries_at_once),
  /** The pause between a reply and the messages that its request queued. */
  delivery_delay_ms: inRange(NUMBER_SETTINGS.delivery_delay_ms),
  delivery_timeout_ms: inRange(NUMBER_SETTINGS.delivery_timeout_ms),
  /** Keys the modern IDs and the card fingerprints, so both stay the same wherever the records go. */
  salt: z.string().regex(/^[0-9a-f]{32}$/),
});
export type AccountSettings = z.output<typeof accountSettings>;

/** A server keeps messages back from this ID on, for `ms` after the real time `at`. */
const pause = z.object({
  from: column.id,
  at: column.instant,
  ms: column.count,
  /** How much of that is the wait for a late reply. */
  lateMs: column.count.optional(),
  /** When the clock move that ended it was asked for. */
  cutAt: column.instant.optional(),
});
export type Pause = z.output<typeof pause>;

/** What an account was made with. It lacks the settings that were added after its release. */
export interface Origin {
  settings: Partial<AccountSettings>;
  now: number | null;
  username?: string | null;
}

export const accounts = defineTable('accounts', {
  name: column.text,
  email: column.text,
  api_id: column.text,
  secret_key: column.text,
  /** Accounts are looked up by this, so that the database's timing says nothing about the key. */
  secret_digest: column.text,
  public_key: column.text,
  ...accountSettings.shape,
  /** An `Origin` as JSON. Only a reset reads it, so it is not parsed with the row. */
  origin: column.longText,
  /** The real time at which an import began. Until it is done, the account is neither listed nor served. */
  filling_since: column.instant.nullable(),
  /** Goes up when the records are replaced, so that work in flight does not land on the new ones. */
  generation: column.count,
  /** By server, so that the others know. */
  pauses: z.record(z.string(), pause).nullable(),

  /** The account whose NewClient made this one, and the one at the top of their tree. */
  parent_id: column.id.nullable(),
  root_id: column.id.nullable(),
  /** In a root, every client of its tree, oldest first. */
  client_ids: z.array(column.id),
  username: column.text.nullable(),
  /** Either locks the keys. Billing goes on. */
  suspended: column.flag,
  deleted: column.flag,

  /** The books are complete up to this instant. */
  clock_at: column.instant,
  /** How far the clock is ahead of real time, or null if it stands still. */
  clock_offset: column.instant.nullable(),
  /** A move is under way, so a real-time clock waits at `clock_at`. */
  clock_held: column.flag,
  /** In a root, it goes up with each reset or restore in the tree, which ends the moves that were asked for before. */
  clock_epoch: column.count,
  /** It never goes back, so after a move to a zone further west it may be ahead of the date there. */
  today: column.day,
  today_ends_at: column.instant,
  /** Today's daily run has batches left. */
  run_unfinished: column.flag,
  /** The `created` of the latest modern event. */
  last_event_at: column.instant.nullable(),

  last_ids: z.record(z.string(), column.count),
  tallies: z.record(z.string(), column.count),
  faults: z.array(fault),
});
export type Account = RowOf<typeof accounts>;
