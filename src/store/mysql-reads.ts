import { clearTimeout, setTimeout } from 'node:timers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { format } from 'mysql2';
import { ensure } from '../values/collections.js';
import type { Connection } from './driver.js';
import type { MysqlPool, Session } from './mysql-pool.js';
import { SharedRead } from './mysql-shared-read.js';
import { Queues } from './queues.js';
import type { SqlValue } from './table.js';

const MAX_READERS = 32;
const LINGER_MS = 2;

/**
 * Lets the reads that arrive in one turn of the event loop share their work. Nobody joins after the first query has
 * left, so each sees every commit that came before it.
 */
export class MysqlReads {
  readonly #transactions = new Map<unknown, SharedRead>();
  readonly #lookups = new Map<string, Promise<SqlValue[][]>>();
  readonly #turns = new Queues<string>();
  readonly #lingering = new Map<Session, NodeJS.Timeout>();

  constructor(private readonly pool: MysqlPool) {}

  /** Only one account's readers share, so that its slow search delays no other account. */
  async transaction<T>(work: (connection: Connection) => Promise<T>, key: unknown = Symbol()): Promise<T> {
    const admitNoMore = () => this.#transactions.get(key) === read && this.#transactions.delete(key);
    const borrow = () => this.#takeLingering() ?? this.pool.borrow();
    const read: SharedRead = ensure(
      this.#transactions,
      key,
      () => new SharedRead(nextTurn().then(admitNoMore).then(borrow)),
    );
    if (++read.readers === MAX_READERS) admitNoMore();
    try {
      return await work(read);
    } catch (error) {
      read.isSpoilt = true;
      throw error;
    } finally {
      if (--read.readers === 0) {
        admitNoMore();
        read.session.then(
          (session) => (read.isSpoilt ? session.abandon() : this.#linger(session)),
          () => undefined,
        );
      }
    }
  }

  /** One statement needs no transaction. While it is on its way, those who ask the same gather for the next. */
  query(sql: string, values: readonly SqlValue[]): Promise<SqlValue[][]> {
    const query = format(sql, [...values]);
    return ensure(this.#lookups, query, () =>
      this.#turns.run(query, async () => {
        await nextTurn();
        this.#lookups.delete(query);
        const session = await this.pool.borrow();
        const [rows] = await session.send([query]).finally(() => session.giveBack());
        return rows as SqlValue[][];
      }),
    );
  }

  /** Starting a transaction ends the one before it, so a read that follows at once saves a round trip. */
  #linger(session: Session): void {
    const end = () => this.#lingering.delete(session) && session.abandon();
    this.#lingering.set(
      session,
      setTimeout(() => void end(), LINGER_MS),
    );
  }

  #takeLingering(): Session | undefined {
    const [session] = this.#lingering.keys();
    if (!session) return undefined;
    clearTimeout(this.#lingering.get(session));
    this.#lingering.delete(session);
    return session;
  }
}
