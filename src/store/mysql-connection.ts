import type { Connection as Socket, ResultSetHeader } from 'mysql2';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, insertInto, quoteName, updateOne, type Connection } from './driver.js';
import type { Row, SqlValue, Table } from './table.js';

const QUERY_TIMEOUT_MS = 60_000;
/** Far below the smallest default `max_allowed_packet`, even after escaping. */
const MAX_STATEMENT_CHARACTERS = 500_000;

const DEADLOCK = 1213;
const LOCK_WAIT_TIMEOUT = 1205;
/** Disk or table full, an error of the storage engine, shutdown, read-only, and a killed query or connection. */
const OUTAGES = [1021, 1114, 1030, 1053, 1290, 1317, 1927, DEADLOCK, LOCK_WAIT_TIMEOUT];

type MysqlError = Error & { errno?: number; sqlState?: string };

/** The part of knex's client that lends connections. */
export interface Pool {
  acquireConnection(): Promise<Socket>;
  releaseConnection(socket: Socket): void;
}

const unavailable = (error: unknown) =>
  new StoreUnavailableError(`The database is unavailable: ${messageOf(error)}`, { cause: error });

export const isDeadlock = (error: unknown): boolean =>
  ((error as Error).cause as MysqlError | undefined)?.errno === DEADLOCK;

export class MysqlConnection implements Connection {
  private constructor(
    private readonly pool: Pool,
    private readonly socket: Socket,
  ) {}

  static async borrow(pool: Pool): Promise<MysqlConnection> {
    try {
      return new MysqlConnection(pool, await pool.acquireConnection());
    } catch (error) {
      throw unavailable(error);
    }
  }

  giveBack(): void {
    this.pool.releaseConnection(this.socket);
  }

  #query(sql: string, values: readonly unknown[] = []): Promise<unknown> {
    return new Promise((resolve, reject) => {
      // Emptying a large account may rightly take longer.
      const timeout = sql.startsWith('delete') ? undefined : QUERY_TIMEOUT_MS;
      const options = { sql, values, rowsAsArray: true, timeout };
      this.socket.query(options as { sql: string }, (error: MysqlError | null, result: unknown) => {
        if (!error) return resolve(result);
        // Without an SQL state, the error is the network's, and the connection is of no more use.
        if (!error.sqlState) this.discard();
        reject(!error.sqlState || OUTAGES.includes(error.errno ?? 0) ? unavailable(error) : error);
      });
    });
  }

  /** Closes the connection, which undoes its transaction and frees its locks, and tells knex's pool to drop it. */
  discard(): void {
    Object.assign(this.socket, { __knex__disposed: true }).destroy();
  }

  async all(sql: string, values?: readonly SqlValue[]): Promise<SqlValue[][]> {
    return (await this.#query(sql, values)) as SqlValue[][];
  }

  async run(sql: string, values?: readonly SqlValue[]): Promise<number> {
    return ((await this.#query(sql, values)) as ResultSetHeader).insertId;
  }

  async insert(table: Table, accountId: number, rows: Row[], suffix = ''): Promise<void> {
    let tuples: SqlValue[][] = [];
    let size = 0;
    for (const [index, row] of rows.entries()) {
      const values = table.encode(row);
      tuples.push([accountId, ...values]);
      for (const value of values) size += typeof value === 'string' ? value.length : 8;
      if (size < MAX_STATEMENT_CHARACTERS && index < rows.length - 1) continue;
      await this.#query(`${insertInto(table)} ? ${suffix}`, [tuples]);
      [tuples, size] = [[], 0];
    }
  }

  async update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void> {
    const [row] = rows;
    if (row && rows.length === 1) {
      await this.run(updateOne(table, columns), [...table.encode(row, columns), accountId, row.id]);
    } else {
      // The rows exist, so this is how MySQL updates many of them in one round trip.
      const assignments = columns.map(quoteName).map((name) => `${name} = values(${name})`);
      await this.insert(table, accountId, rows, `on duplicate key update ${assignments.join(', ')}`);
    }
  }
}
