import { format } from 'mysql2';
import { ensure } from '../values/collections.js';
import { StoreUnavailableError, selectFrom, type Connection } from './driver.js';
import type { Session } from './mysql-pool.js';
import type { SqlValue, Table } from './table.js';

/** What the next round trip asks, by key. The SQL is made as it leaves, since a lookup gathers IDs until then. */
interface Round {
  queries: Map<string, { ids: number[]; sqlFor(ids: readonly number[]): string }>;
  answers: Promise<Map<string, unknown>>;
}

const refuse = () => Promise.reject(new Error('A read transaction cannot write.'));

/**
 * One read transaction with several readers. What they ask at the same time is one round trip, with no query twice,
 * and one lookup for each table.
 */
export class SharedRead implements Connection {
  readers = 0;
  /** A reader has failed, perhaps with queries still on their way, or with the connection. */
  isSpoilt = false;
  readonly run = refuse;
  readonly write = refuse;
  readonly insert = refuse;
  readonly update = refuse;
  readonly #opening = ['start transaction read only'];
  #round: Round | undefined;

  constructor(readonly session: Promise<Session>) {}

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    const query = format(sql, [...values]);
    return [...(await this.#ask(query, () => query))];
  }

  async find(table: Table, accountId: number, ids: readonly number[]): Promise<SqlValue[][]> {
    const sqlFor = (allIds: readonly number[]) => format(`${selectFrom(table)} id in (?)`, [accountId, [...allIds]]);
    const rows = await this.#ask(`${table.name} ${accountId}`, sqlFor, ids);
    const own = new Set<unknown>(ids);
    return rows.filter(([id]) => own.has(id));
  }

  async #ask(key: string, sqlFor: (ids: readonly number[]) => string, ids: readonly number[] = []) {
    if (this.readers === 0) throw new Error('The transaction is over.');
    const { queries, answers } = (this.#round ??= this.#nextRound());
    ensure(queries, key, () => ({ ids: [] as number[], sqlFor })).ids.push(...ids);
    try {
      return (await answers).get(key) as SqlValue[][];
    } catch (error) {
      if (error instanceof StoreUnavailableError) throw error;
      // The query that failed may be another reader's.
      return (await (await this.session).send([sqlFor(ids)]))[0] as SqlValue[][];
    }
  }

  #nextRound(): Round {
    const queries: Round['queries'] = new Map();
    const answers = this.session.then(async (session) => {
      // The readers go on from one answer together, and a tick comes after all that they can do without waiting.
      await new Promise((resolve) => process.nextTick(resolve));
      this.#round = undefined;
      const statements = [...queries.values()].map((query) => query.sqlFor(query.ids));
      const results = (await session.send([...this.#opening.splice(0), ...statements])).slice(-statements.length);
      return new Map([...queries.keys()].map((key, index) => [key, results[index]]));
    });
    return { queries, answers };
  }
}
