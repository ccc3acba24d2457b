import { setImmediate as nextTurn } from 'node:timers/promises';
import { format } from 'mysql2';
import { ensure } from '../values/collections.js';
import { StoreUnavailableError, type Connection } from './driver.js';
import type { MysqlPool, Session } from './mysql-pool.js';
import type { SqlValue } from './table.js';

const MAX_READERS = 32;

const refuse = () => Promise.reject(new Error('A read transaction cannot write.'));

/** One read transaction with several readers. What they ask at the same time is one round trip, with no query twice. */
class SharedRead implements Connection {
  readers = 0;
  readonly run = refuse;
  readonly write = refuse;
  readonly insert = refuse;
  readonly update = refuse;
  #isStarted = false;
  #round: { queries: string[]; results: Promise<unknown[]> } | undefined;

  constructor(private readonly session: Promise<Session>) {}

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    const query = format(sql, [...values]);
    const { queries, results } = (this.#round ??= this.#nextRound());
    if (!queries.includes(query)) queries.push(query);
    try {
      return [...((await results)[queries.indexOf(query)] as SqlValue[][])];
    } catch (error) {
      if (error instanceof StoreUnavailableError) throw error;
      // The query that failed may be another reader's.
      return (await (await this.session).send([query]))[0] as SqlValue[][];
    }
  }

  #nextRound() {
    const queries = this.#isStarted ? [] : ['start transaction read only'];
    this.#isStarted = true;
    const results = this.session.then(async (session) => {
      // The readers go on from one answer together, and a tick comes after all that they can do without waiting.
      await new Promise((resolve) => process.nextTick(resolve));
      this.#round = undefined;
      return session.send(queries);
    });
    return { queries, results };
  }

  end(): void {
    this.session.then(
      (session) => session.abandon(),
      () => undefined,
    );
  }
}

/**
 * Lets the reads that arrive in one turn of the event loop share their work. Nobody joins after the first query has
 * left, so each sees every commit that came before it.
 */
export class MysqlReads {
  readonly #transactions = new Map<unknown, SharedRead>();
  readonly #lookups = new Map<string, Promise<SqlValue[][]>>();

  constructor(private readonly pool: MysqlPool) {}

  /** Only one account's readers share, so that its slow search delays no other account. */
  async transaction<T>(work: (connection: Connection) => Promise<T>, key: unknown = Symbol()): Promise<T> {
    const admitNoMore = () => this.#transactions.get(key) === read && this.#transactions.delete(key);
    const borrow = () => this.pool.borrow();
    const read: SharedRead = ensure(
      this.#transactions,
      key,
      () => new SharedRead(nextTurn().then(admitNoMore).then(borrow)),
    );
    if (++read.readers === MAX_READERS) admitNoMore();
    try {
      return await work(read);
    } finally {
      if (--read.readers === 0) {
        admitNoMore();
        read.end();
      }
    }
  }

  /** One statement needs no transaction. */
  query(sql: string, values: readonly SqlValue[]): Promise<SqlValue[][]> {
    const query = format(sql, [...values]);
    return ensure(this.#lookups, query, async () => {
      await nextTurn();
      this.#lookups.delete(query);
      const session = await this.pool.borrow();
      const [rows] = await session.send([query]).finally(() => session.giveBack());
      return rows as SqlValue[][];
    });
  }
}
