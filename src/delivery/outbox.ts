import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { takeFault } from '../accounts/faults.js';
import { digestOf } from '../accounts/keys.js';
import { BATCH_SIZE } from '../store/counters.js';
import { column, defineTable, type RowOf } from '../store/table.js';
import { chunksOf } from '../values/collections.js';
import { HOUR_MS, MINUTE_MS } from '../values/day.js';
import { MAX_TEXT_LENGTH, isLongerThan } from '../values/text.js';

const attempt = z.strictObject({
  at: column.instant,
  ok: column.flag,
  http_status: column.count.nullable(),
  /** The start of the receiver's reply. */
  reply: column.longText.nullable(),
  error: column.longText.nullable(),
  /** A resend or a duplicate, which uses up none of the retries. */
  extra: column.flag,
});
export type Attempt = z.output<typeof attempt>;

export const DELIVERY_STATUSES = ['pending', 'delivered', 'failed', 'held', 'recorded'] as const;

export const deliveries = defineTable('deliveries', {
  created: column.instant,
  channel: z.enum(['notification', 'webhook', 'email']),
  /** The legacy action, or the modern event type. */
  action: column.text,
  /** A URL, the digest of one that is too long for this column, or `MAIL_RECEIVER`. */
  receiver: column.text,
  subscription_id: column.id.nullable(),
  /** A notification's fields, a webhook's `body` and a long `url`, or an email's parts. */
  payload: z.record(z.string(), z.string()),
  status: z.enum(DELIVERY_STATUSES),
  /** Null when it is not pending, and while it waits behind an earlier one. */
  due_at: column.instant.nullable(),
  duplicated: column.flag,
  attempts: z.array(attempt),
});
export type Delivery = RowOf<typeof deliveries>;

export const MAIL_RECEIVER = 'smtp';

/** The receiver's column is indexed, and so short. A longer URL goes into the payload. */
export const webhookTo = (url: string, body: string): Pick<Delivery, 'receiver' | 'payload'> =>
  isLongerThan(url, MAX_TEXT_LENGTH)
    ? { receiver: digestOf(url), payload: { body, url } }
    : { receiver: url, payload: { body } };

export const urlOf = ({ receiver, payload }: Delivery): string => payload.url ?? receiver;

export type Message = Pick<Delivery, 'channel' | 'action' | 'receiver' | 'subscription_id' | 'payload'> & {
  /** Lists the message without sending it. */
  status?: 'recorded';
  /** The IDs, in both APIs, of the subscription or recurring charge that it is about. A fault may name one. */
  about?: () => (string | null)[];
  /** Why it can never be sent. */
  refusal?: string;
};

const LEGACY_WAITS = [MINUTE_MS, 10 * MINUTE_MS, HOUR_MS, 6 * HOUR_MS, 24 * HOUR_MS];
const RETRY_WAITS: Record<Delivery['channel'], number[]> = {
  notification: LEGACY_WAITS,
  email: LEGACY_WAITS,
  webhook: [1, 2, 3, 4, 5, 6].map((hours) => hours * HOUR_MS),
};

/** What a message is about. Two with the same subject are never under way to a receiver together. */
export function subjectOf({ id, channel, subscription_id, payload }: Delivery): string {
  if (channel !== 'webhook') return subscription_id === null ? `message ${id}` : `subscription ${subscription_id}`;
  const { data } = (JSON.parse(payload.body ?? '{}') ?? {}) as { data?: Record<string, string | undefined> };
  return data?.recurring_charge_id ?? data?.charge_id ?? data?.id ?? `message ${id}`;
}

const FIRST_IN_LANE = `(select lane.id from deliveries lane
  where lane.account_id = deliveries.account_id and lane.subscription_id = deliveries.subscription_id
  and lane.status = 'pending' and lane.channel = 'notification' and lane.receiver = deliveries.receiver
  order by lane.id limit 1)`;

/**
 * One subscription's pending notifications to one URL form a lane, of which only the first is ever due. Resolves to
 * the IDs of the first ones in these messages' lanes, at a cost that does not grow with what waits behind them.
 */
async function firstInLanesOf(books: Books, messages: Delivery[]): Promise<Set<number>> {
  const ids = messages.filter(({ channel }) => channel === 'notification').map(({ id }) => id);
  const firstIds = new Set<number>();
  for (const chunk of chunksOf(ids, BATCH_SIZE)) {
    const rows = await books.values(deliveries, (query) =>
      query.select(query.client.raw(FIRST_IN_LANE)).whereIn('id', chunk),
    );
    for (const [id] of rows) if (id !== null) firstIds.add(id as number);
  }
  return firstIds;
}

function isStruck(books: Books, kind: 'drop_notification' | 'duplicate_notification', message: Message): boolean {
  if (message.channel === 'email' || books.account.faults.length === 0) return false;
  const occasion = { methods: [...books.methods, message.action], recurringIds: message.about?.() ?? [] };
  return takeFault(books.account, kind, occasion) !== undefined;
}

/** Stores messages in the caller's transaction. The courier sends them after the commit. */
export async function enqueue(books: Books, messages: Message[]): Promise<void> {
  const pending: Delivery[] = [];
  for (const message of messages) {
    const { status: recorded, refusal, about, ...columns } = message;
    const error = refusal ?? (isStruck(books, 'drop_notification', message) ? 'Dropped by a fault.' : null);
    const status = books.account.holds_deliveries ? 'held' : error ? 'failed' : (recorded ?? 'pending');
    const delivery = books.insert(deliveries, {
      created: books.now,
      status,
      due_at: status === 'pending' ? books.now : null,
      duplicated: status === 'pending' && isStruck(books, 'duplicate_notification', message),
      attempts: error ? [{ at: books.now, ok: false, http_status: null, reply: null, error, extra: false }] : [],
      ...columns,
    });
    if (status === 'pending') pending.push(delivery);
    books.note(`${message.channel}s`);
    if (status === 'failed') books.note('failed_deliveries');
  }

  const firstIds = await firstInLanesOf(books, pending);
  for (const delivery of pending) {
    const { id, channel, receiver } = delivery;
    if (channel === 'notification' && !firstIds.has(id)) books.update(deliveries, delivery, { due_at: null });
    books.queued.push({ id, receiver });
  }
}

function outcomeOf(delivery: Delivery, latest: Attempt): Partial<Pick<Delivery, 'status' | 'due_at'>> {
  if (latest.ok) return { status: 'delivered', due_at: null };
  if (latest.extra || delivery.status !== 'pending') return {};
  const wait = RETRY_WAITS[delivery.channel][delivery.attempts.filter(({ extra }) => !extra).length];
  return wait === undefined ? { status: 'failed', due_at: null } : { due_at: latest.at + wait };
}

export interface Result {
  id: number;
  attempt: Attempt;
}

/** Stores what happened, plans the retries, and lets the next notification of each finished lane go. */
export async function recordAttempts(books: Books, results: Result[]): Promise<void> {
  const ids = results.map(({ id }) => id);
  const attempted = await books.findBy(deliveries, 'id', ids);
  for (const { id, attempt } of results) {
    const delivery = books.loaded(deliveries, id);
    const outcome = outcomeOf(delivery, attempt);
    if (!attempt.ok) books.note('failed_attempts');
    if (outcome.status === 'failed') books.note('failed_deliveries');
    books.update(deliveries, delivery, { attempts: [...delivery.attempts, attempt], ...outcome });
  }

  const finished = attempted.filter(({ status }) => status !== 'pending');
  for (const first of await books.findBy(deliveries, 'id', [...(await firstInLanesOf(books, finished))]))
    books.update(deliveries, first, { due_at: first.due_at ?? books.now });
}
