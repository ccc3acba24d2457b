import { StoreUnavailableError } from '../store/driver.js';
import type { Store } from '../store/store.js';
import { AccountRows } from './account-rows.js';
import type { Books } from './books.js';

const MAX_WRITERS = 32;

interface Writer {
  work(books: Books): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * An account's writers take turns, so those that wait for its lock together share one transaction: one lock, one
 * commit and few statements. None hears of its success before the commit, and if one fails, each runs again alone.
 */
export class SharedWrites {
  readonly #waiting = new Map<number, Writer[]>();

  /** @param select The statement that reads an account and locks it. */
  constructor(
    private readonly store: Store,
    private readonly select: string,
  ) {}

  run<T>(accountId: number, work: (books: Books) => T | Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const writer: Writer = { work, resolve, reject };
      const waiting = this.#waiting.get(accountId);
      if (waiting && waiting.length < MAX_WRITERS) return void waiting.push(writer);
      const writers = [writer];
      this.#waiting.set(accountId, writers);
      void this.#settle(accountId, writers);
    });
  }

  async #settle(accountId: number, writers: Writer[]): Promise<void> {
    try {
      const results = await this.#commit(accountId, writers);
      writers.forEach((writer, index) => writer.resolve(results[index]));
    } catch (error) {
      this.#admitNoMore(accountId, writers);
      // In an outage, the commit may have been stored.
      const mayRepeat = writers.length > 1 && !(error instanceof StoreUnavailableError);
      for (const writer of writers) {
        if (mayRepeat) void this.#settle(accountId, [writer]);
        else writer.reject(error);
      }
    }
  }

  #commit(accountId: number, writers: Writer[]): Promise<unknown[]> {
    return this.store.transaction(
      'write',
      async (connection) => {
        this.#admitNoMore(accountId, writers);
        const shared = writers.length > 1 ? connection.share?.() : undefined;
        const rows = new AccountRows(this.store.knex, shared ?? connection, this.select);
        let books = await rows.open(accountId);
        const results: unknown[] = [];
        for (const writer of writers) {
          if (results.length > 0) books = await rows.reopen(books);
          results.push(await writer.work(books));
        }
        await rows.save(books);
        return results;
      },
      accountId,
    );
  }

  #admitNoMore(accountId: number, writers: Writer[]): void {
    if (this.#waiting.get(accountId) === writers) this.#waiting.delete(accountId);
  }
}
