import type { Database, Statement } from 'better-sqlite3';
import { knex } from 'knex';
import { ensure } from '../values/collections.js';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, insertInto, placeholders, updateOne, type Connection, type Driver } from './driver.js';
import { Queues } from './queues.js';
import type { Row, SqlValue, Table } from './table.js';

const MAX_CACHED_STATEMENTS = 500;

/* eslint-disable @typescript-eslint/require-await -- SQLite answers at once, behind an interface shared with MySQL */
class SqliteConnection implements Connection {
  readonly #statements = new Map<string, Statement<SqlValue[]>>();
  readonly #inserts = new Map<Table, Statement<SqlValue[]>>();

  constructor(readonly database: Database) {}

  prepare(sql: string): Statement<SqlValue[]> {
    if (this.#statements.size > MAX_CACHED_STATEMENTS) this.#statements.clear();
    return ensure(this.#statements, sql, () => {
      const statement = this.database.prepare<SqlValue[]>(sql);
      return statement.reader ? statement.raw() : statement;
    });
  }

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    return this.prepare(sql).all(...values) as SqlValue[][];
  }

  async run(sql: string, values: readonly SqlValue[] = []): Promise<number> {
    return Number(this.prepare(sql).run(...values).lastInsertRowid);
  }

  async insert(table: Table, accountId: number, rows: Row[]): Promise<void> {
    const statement = ensure(this.#inserts, table, () =>
      this.database.prepare<SqlValue[]>(`${insertInto(table)} ${placeholders(table.columns.length + 1)}`),
    );
    for (const row of rows) statement.run(accountId, ...table.encode(row));
  }

  async update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void> {
    const statement = this.prepare(updateOne(table, columns));
    for (const row of rows) statement.run(...table.encode(row, columns), accountId, row.id);
  }
}
/* eslint-enable @typescript-eslint/require-await */

const isOutage = (error: unknown): boolean =>
  /^SQLITE_(FULL|IOERR|BUSY|READONLY|CANTOPEN)/.test(String((error as { code?: unknown } | undefined)?.code));

export async function openSqlite(filename: string): Promise<Driver> {
  const builder = knex({
    client: 'better-sqlite3',
    connection: { filename },
    useNullAsDefault: true,
    // The one connection is never retired: an in-memory database would go with it.
    pool: { min: 1, max: 1 },
    log: { warn() {}, error() {} },
  });
  const client = builder.client as {
    acquireConnection(): Promise<Database>;
    releaseConnection(database: Database): void;
  };
  let database: Database;
  try {
    database = await client.acquireConnection();
    client.releaseConnection(database);
    // In WAL mode a commit survives a killed process with no fsync. A power cut can undo the latest commits.
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = NORMAL');
  } catch (error) {
    await builder.destroy();
    throw new StoreUnavailableError(`Cannot open the database ${filename}: ${messageOf(error)}`);
  }
  const connection = new SqliteConnection(database);
  const turns = new Queues<Database>();

  return {
    knex: builder,
    location: filename,
    transaction: (access, work) =>
      turns.run(database, async () => {
        try {
          connection.prepare(access === 'write' ? 'begin immediate' : 'begin').run();
          const result = await work(connection);
          connection.prepare('commit').run();
          return result;
        } catch (error) {
          if (database.inTransaction) database.exec('rollback');
          if (!isOutage(error)) throw error;
          throw new StoreUnavailableError(`The database is unavailable: ${messageOf(error)}`, { cause: error });
        }
      }),
    // A SQLite file has one server, so the locks inside the process are enough.
    tryLock: () => Promise.resolve(true),
    unlock: () => Promise.resolve(),
    close: () => turns.run(database, () => builder.destroy()),
  };
}
