import { setMaxListeners } from 'node:events';
import type { Account } from '../accounts/account.js';
import { realTime } from '../accounts/clock.js';
import type { Directory } from '../accounts/directory.js';
import type { Store } from '../store/store.js';
import { ensure } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import { sendEmail } from './mail.js';
import { deliveries, recordAttempts, type Attempt, type Delivery } from './outbox.js';
import { failure, post } from './post.js';

const TIMEOUT_MS = 5_000;
/** A client needs a moment after our reply to store the subscription that the notification will name. */
const GRACE_MS = 100;
const RECEIVERS_AT_ONCE = 64;
const BATCH_SIZE = 50;
/** Attempts are stored at least this often, which bounds what a crash sends twice. */
const BATCH_MS = 200;
const STOP_WAIT_MS = 1_000;

export interface CourierOptions {
  /** Without it, emails are recorded and not sent. */
  smtp?: string;
  /** The only hosts that notifications and webhooks may go to. */
  notifyAllow?: readonly string[];
}

/**
 * Empties the outbox. Each receiver of an account has one worker, under a lock that all servers share: it gets
 * its messages one by one, each from one server, and when it hangs it holds up nobody else.
 */
export class Courier {
  readonly #workers = new Map<number, Map<string, Promise<void>>>();
  readonly #timers = new Map<number, NodeJS.Timeout>();
  readonly #awaitedReplies = new Map<number, number>();
  readonly #abort = new AbortController();
  #isStopping = false;

  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly options: CourierOptions,
    private readonly onError: (error: unknown) => void,
  ) {
    setMaxListeners(0, this.#abort.signal);
  }

  isDelivering(accountId: number): boolean {
    return this.#workers.has(accountId);
  }

  /** Starts on what is due, in the background. */
  deliverSoon(accountId: number): void {
    if (this.#isStopping || this.#timers.has(accountId)) return;
    const start = () => {
      this.#timers.delete(accountId);
      if (this.#awaitedReplies.has(accountId)) this.deliverSoon(accountId);
      else this.#startWorkers(accountId).catch(this.onError);
    };
    this.#timers.set(accountId, setTimeout(start, GRACE_MS));
  }

  /** Keeps background deliveries from overtaking a reply that is late on purpose. */
  async pauseDuring<T>(accountId: number, work: () => Promise<T>): Promise<T> {
    this.#awaitedReplies.set(accountId, (this.#awaitedReplies.get(accountId) ?? 0) + 1);
    try {
      return await work();
    } finally {
      const left = (this.#awaitedReplies.get(accountId) ?? 1) - 1;
      if (left > 0) this.#awaitedReplies.set(accountId, left);
      else this.#awaitedReplies.delete(accountId);
    }
  }

  /** Resolves once everything that is due has been attempted. */
  async deliverAll(accountId: number): Promise<void> {
    while (!this.#isStopping) {
      await this.#startWorkers(accountId);
      const workers = this.#workers.get(accountId);
      if (!workers) return;
      await Promise.race(workers.values());
    }
  }

  /** Finds retries that real time has brought due, and what a server that stopped has left. */
  async deliverOverdue(): Promise<void> {
    const accountIds = await this.directory.idsWhere((query) =>
      query.whereExists((due) =>
        due
          .from(deliveries.name)
          .whereRaw('account_id = accounts.id and due_at <= coalesce(? + clock_offset, clock_at)', [realTime()]),
      ),
    );
    for (const accountId of accountIds) this.deliverSoon(accountId);
  }

  /** Makes one more attempt now, whatever the status. */
  async resend(accountId: number, id: number): Promise<Attempt> {
    const { account, delivery } = await this.directory.read(accountId, async (books) => ({
      account: books.account,
      delivery: await books.find(deliveries, id),
    }));
    if (!delivery || delivery.channel === 'email') throw new UserError(`The account has no notification ${id}.`, 404);
    if (account.holds_deliveries) {
      throw new UserError('This account holds all deliveries, because its URLs came from a real server.', 409);
    }
    const attempt = await this.#attempt(account, delivery, true);
    await this.#record(account, [{ id, attempt }]);
    this.deliverSoon(accountId);
    return attempt;
  }

  /** An attempt that has to be cut off is not recorded, so the next start makes it again. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    for (const timer of this.#timers.values()) clearTimeout(timer);
    const timer = setTimeout(() => this.#abort.abort(), STOP_WAIT_MS);
    await Promise.allSettled([...this.#workers.values()].flatMap((workers) => [...workers.values()]));
    clearTimeout(timer);
    this.#abort.abort();
  }

  async #startWorkers(accountId: number): Promise<void> {
    const receivers = await this.directory.read(accountId, (books) =>
      books.values(deliveries, (query) =>
        query.distinct('receiver').where('due_at', '<=', books.now).limit(RECEIVERS_AT_ONCE),
      ),
    );
    for (const receiver of receivers.flat() as string[]) {
      if (this.#isStopping) return;
      const workers = ensure(this.#workers, accountId, () => new Map<string, Promise<void>>());
      if (workers.has(receiver) || workers.size >= RECEIVERS_AT_ONCE) continue;
      const worker = this.store
        .withLock(`receiver ${accountId} ${receiver}`, () => this.#work(accountId, receiver))
        .finally(() => {
          workers.delete(receiver);
          if (workers.size === 0) this.#workers.delete(accountId);
        });
      workers.set(receiver, worker);
      // There may be receivers that found no free worker.
      worker.then(() => this.deliverSoon(accountId), this.onError);
    }
  }

  async #work(accountId: number, receiver: string): Promise<void> {
    while (!this.#isStopping) {
      const { account, due } = await this.directory.read(accountId, async (books) => ({
        account: books.account,
        due: await books.select(deliveries, (query) =>
          query.where({ receiver }).where('due_at', '<=', books.now).orderBy(['due_at', 'id']).limit(BATCH_SIZE),
        ),
      }));
      if (due.length === 0) return;

      const results = [];
      const deadline = performance.now() + BATCH_MS;
      for (const delivery of due) {
        const attempt = await this.#attempt(account, delivery, false);
        if (this.#abort.signal.aborted) break;
        results.push({ id: delivery.id, attempt });
        if (attempt.ok && delivery.duplicated) {
          results.push({ id: delivery.id, attempt: await this.#attempt(account, delivery, true) });
        }
        if (this.#isStopping || performance.now() > deadline) break;
      }
      await this.#record(account, results);
    }
  }

  async #attempt(account: Account, delivery: Delivery, extra: boolean): Promise<Attempt> {
    const { smtp, notifyAllow: allowedHosts } = this.options;
    const send = async () =>
      delivery.channel === 'email'
        ? sendEmail(delivery, smtp, TIMEOUT_MS)
        : post(delivery, account, { allowedHosts, timeoutMs: TIMEOUT_MS, signal: this.#abort.signal });
    const outcome = await send().catch((error: unknown) => failure(messageOf(error)));
    return { at: account.clock_at, ...outcome, extra };
  }

  #record(account: Account, results: { id: number; attempt: Attempt }[]): Promise<void> {
    return this.directory.write(account.id, async (books) => {
      if (books.account.generation === account.generation) await recordAttempts(books, results);
    });
  }
}
