import { setTimeout as sleep } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import type { Directory } from '../accounts/directory.js';
import { StoreUnavailableError } from '../store/driver.js';
import { ensure } from '../values/collections.js';
import { Bell } from './bell.js';
import type { Carrier } from './carrier.js';
import { deliveries, recordAttempts, subjectOf, type Delivery, type Result } from './outbox.js';
import type { Pauses } from './pauses.js';
import { checkPremise } from './waits.js';

/** A round reads twice as many messages as the one before it sent, within these bounds. */
const [FEWEST_PER_ROUND, MOST_PER_ROUND] = [50, 400];
/** Attempts are stored at least this often, which bounds what a crash sends twice. */
const ROUND_MS = 200;
const OUTAGE_RETRY_MS = 250;

interface Route {
  directory: Directory;
  account: Account;
  receiver: string;
  pauses: Pauses;
  carrier: Carrier;
  signal: AbortSignal;
  onError: (error: unknown) => void;
}

/** Sends one receiver what is due, oldest first, and stores how it went. It holds no transaction in between. */
export class Sender {
  readonly #bell = new Bell();
  readonly #subjects = new WeakMap<Delivery, string>();
  /** The attempts that await their answer, by what they are about. */
  readonly #underWay = new Map<string, Promise<void>>();
  /** The messages that are still due in the database, but have been taken. */
  readonly #taken = new Set<number>();
  readonly #results: Result[] = [];
  #hasNews = false;
  #isDone = false;

  constructor(private readonly route: Route) {}

  /** Tells it that there is new mail, or that a pause has ended. False if that comes too late. */
  lookAgain(): boolean {
    this.#hasNews = true;
    this.#bell.ring();
    return !this.#isDone;
  }

  async run(): Promise<void> {
    const { signal } = this.route;
    signal.addEventListener('abort', this.#bell.ring);
    try {
      for (let sent = 0; !signal.aborted;) {
        this.#hasNews = false;
        const limit = Math.min(Math.max(2 * sent, FEWEST_PER_ROUND), MOST_PER_ROUND) + this.#underWay.size;
        const { account, due } = await this.#record((books) => this.#readDue(books, limit));
        if (due.length === 0 && this.#taken.size === 0 && !this.#hasNews) break;
        sent = await this.#sendRound(account, due);
      }
    } finally {
      this.#isDone = true;
      signal.removeEventListener('abort', this.#bell.ring);
      await Promise.all(this.#underWay.values());
      if (this.#results.length > 0) await this.#record(() => Promise.resolve());
    }
  }

  async #readDue(books: Books, limit: number) {
    const { receiver } = this.route;
    const fitting = Math.min(limit, books.batchSize + this.#underWay.size);
    const due = await books.select(deliveries, (query) =>
      query.where({ receiver }).where('due_at', '<=', books.now).orderBy(['due_at', 'id']).limit(fitting),
    );
    return { account: books.account, due };
  }

  /** Resolves to the number of messages that it started on. Some may still await their answer. */
  async #sendRound(account: Account, due: Delivery[]): Promise<number> {
    const { pauses, signal } = this.route;
    const queue = due.filter(({ id }) => !this.#taken.has(id));
    let [started, isOver] = [0, false];
    const timer = setTimeout(() => {
      isOver = true;
      this.#bell.ring();
    }, ROUND_MS);

    while (!isOver && !signal.aborted) {
      const hasRoom = this.#underWay.size < account.deliveries_at_once;
      const hasMoreToRead = this.#underWay.size === 0 || this.#results.length > 0 || this.#hasNews;
      if (hasRoom && queue.length === 0 && hasMoreToRead) break;
      const index = hasRoom ? queue.findIndex((each) => !this.#underWay.has(this.#subjectOf(each))) : -1;
      const next = queue[index];
      // Nothing overtakes a message that is in its pause.
      if (!next || pauses.isHolding(account, next.id)) {
        await this.#bell.next();
        continue;
      }
      queue.splice(index, 1);
      started++;
      this.#taken.add(next.id);
      this.#underWay.set(this.#subjectOf(next), this.#send(account, next));
    }
    clearTimeout(timer);
    return started;
  }

  async #send(account: Account, delivery: Delivery): Promise<void> {
    const { carrier } = this.route;
    const first = await carrier.attempt(account, delivery, false);
    const duplicate = first?.ok && delivery.duplicated ? await carrier.attempt(account, delivery, true) : undefined;
    for (const attempt of [first, duplicate]) if (attempt) this.#results.push({ id: delivery.id, attempt });
    this.#underWay.delete(this.#subjectOf(delivery));
    this.#bell.ring();
  }

  #subjectOf(delivery: Delivery): string {
    return ensure(this.#subjects, delivery, () => subjectOf(delivery));
  }

  /** Stores the results so far, and reads on in the same transaction. */
  async #record<T>(read: (books: Books) => Promise<T>): Promise<T> {
    const { directory, account, signal, onError } = this.route;
    const results = this.#results.splice(0);
    const work = async (books: Books) => {
      checkPremise({ account, counter: 'generation' }, books.account);
      await recordAttempts(books, results);
      return read(books);
    };
    if (results.length === 0) return directory.read(account.id, work);
    for (;;) {
      try {
        const found = await directory.write(account.id, work);
        for (const { id } of results) this.#taken.delete(id);
        return found;
      } catch (error) {
        // Giving up would send the same messages again and again, for as long as the disk is full.
        if (!(error instanceof StoreUnavailableError) || signal.aborted) throw error;
        onError(error);
        await sleep(OUTAGE_RETRY_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }
}
