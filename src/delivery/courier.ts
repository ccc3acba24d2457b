import { realTime } from '../accounts/clock.js';
import type { Directory } from '../accounts/directory.js';
import type { Store } from '../store/store.js';
import { ensure } from '../values/collections.js';
import { deliveries, type Attempt } from './outbox.js';
import { Sender, type SenderOptions } from './sender.js';

/** A client needs a moment after our reply to store the subscription that the notification will name. */
const GRACE_MS = 100;
const RECEIVERS_AT_ONCE = 64;
const STOP_WAIT_MS = 1_000;

/**
 * Empties the outbox. Each receiver of an account has one worker, under a lock that all servers share: it gets
 * its messages one by one, each from one server, and when it hangs it holds up nobody else.
 */
export class Courier {
  readonly #workers = new Map<number, Map<string, Promise<void>>>();
  readonly #timers = new Map<number, NodeJS.Timeout>();
  readonly #awaitedReplies = new Map<number, number>();
  readonly #sender: Sender;
  #isStopping = false;

  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    options: SenderOptions,
    private readonly onError: (error: unknown) => void,
  ) {
    this.#sender = new Sender(directory, options, onError);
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
    const earliest = this.store
      .knex(deliveries.name)
      .select('account_id')
      .min('due_at as due_at')
      .whereNotNull('due_at')
      .groupBy('account_id');
    const accountIds = await this.directory.idsWhere((query) =>
      query
        .join(earliest.as('earliest'), 'account_id', 'accounts.id')
        .whereRaw('due_at <= coalesce(? + clock_offset, clock_at)', [realTime()]),
    );
    for (const accountId of accountIds) this.deliverSoon(accountId);
  }

  async resend(accountId: number, id: number): Promise<Attempt> {
    const attempt = await this.#sender.resend(accountId, id);
    // If it got through, those behind it may go.
    this.deliverSoon(accountId);
    return attempt;
  }

  /** Call this when an account's outbox has been emptied, so that no more of its old messages leave. */
  interrupt(): void {
    this.#sender.interrupt();
  }

  /** Gives the attempts under way a moment to finish. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    this.#sender.interrupt();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    const timer = setTimeout(() => this.#sender.abort(), STOP_WAIT_MS);
    await Promise.allSettled([...this.#workers.values()].flatMap((workers) => [...workers.values()]));
    clearTimeout(timer);
    this.#sender.abort();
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
    for (let hasMore = true; hasMore && !this.#isStopping;) hasMore = await this.#sender.sendRound(accountId, receiver);
  }
}
