import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { knex } from 'knex';
import type { Connection as Socket, ResultSetHeader } from 'mysql2';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import {
  StoreUnavailableError,
  insertInto,
  quoteName,
  updateOne,
  type Access,
  type Connection,
  type Driver,
} from './driver.js';
import { Queues } from './queues.js';
import type { Row, SqlValue, Table } from './table.js';

const MAX_TRIES = 8;
const CONNECT_TIMEOUT_MS = 5_000;
const QUERY_TIMEOUT_MS = 60_000;
/** Far below the smallest default `max_allowed_packet`, even after escaping. */
const MAX_STATEMENT_CHARACTERS = 500_000;

const DEADLOCK = 1213;
const LOCK_WAIT_TIMEOUT = 1205;
/** Disk or table full, an error of the storage engine, shutdown, read-only, and a killed query or connection. */
const OUTAGES = [1021, 1114, 1030, 1053, 1290, 1317, 1927, DEADLOCK, LOCK_WAIT_TIMEOUT];

type MysqlError = Error & { errno?: number; sqlState?: string };

interface Pool {
  acquireConnection(): Promise<Socket>;
  releaseConnection(socket: Socket): void;
}

const unavailable = (error: unknown) =>
  new StoreUnavailableError(`The database is unavailable: ${messageOf(error)}`, { cause: error });

class MysqlConnection implements Connection {
  constructor(readonly socket: Socket) {}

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

function settingsOf(address: string) {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || url.pathname.length < 2) {
    throw new UserError('A MySQL URL must look like mysql://user:password@host:3306/database.');
  }
  const uri = address.replace(/^\w+:/, 'mysql:');
  return { uri, database: url.pathname.slice(1), location: `mysql://${url.host}${url.pathname}` };
}

export async function openMysql(address: string): Promise<Driver> {
  const { uri, database, location } = settingsOf(address);
  const builder = knex({
    client: 'mysql2',
    connection: { uri, charset: 'utf8mb4', connectTimeout: CONNECT_TIMEOUT_MS, enableKeepAlive: true },
    pool: {
      min: 0,
      max: 10,
      // Escaping and the account locks rely on these settings, whatever the server's defaults are.
      afterCreate: (socket: Socket, done: (error: Error | null) => void) =>
        socket.query("set session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1", done),
    },
    log: { warn() {}, error() {} },
  });
  const pool = builder.client as Pool;

  const connect = async () => {
    try {
      return new MysqlConnection(await pool.acquireConnection());
    } catch (error) {
      throw unavailable(error);
    }
  };

  async function tryTransaction<T>(access: Access, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await connect();
    try {
      await connection.run(access === 'write' ? 'start transaction' : 'start transaction read only');
      const result = await work(connection);
      await connection.run('commit');
      return result;
    } catch (error) {
      await connection.run('rollback').catch(() => connection.discard());
      throw error;
    } finally {
      pool.releaseConnection(connection.socket);
    }
  }

  async function transaction<T>(access: Access, work: (connection: Connection) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await tryTransaction(access, work);
      } catch (error) {
        const errno = ((error as Error).cause as MysqlError | undefined)?.errno;
        if (errno !== DEADLOCK || tries === MAX_TRIES) throw error;
        await sleep(Math.random() * 2 ** tries);
      }
    }
  }

  // An account's writers wait here, so that one busy account cannot take every connection of the pool.
  const writers = new Queues<number>();

  // Named locks belong to a connection, so one is set aside to hold them all.
  let lockHolder: MysqlConnection | undefined;
  const lockTurns = new Queues<string>();
  const dropLockHolder = () => {
    lockHolder?.discard();
    if (lockHolder) pool.releaseConnection(lockHolder.socket);
    lockHolder = undefined;
  };
  const askLockHolder = (sql: string, name: string) =>
    lockTurns.run(database, async () => {
      // Lock names are short, and shared by all databases of a server.
      const key = createHash('sha1').update(`${database} ${name}`).digest('hex');
      for (let isFresh = !lockHolder; ; isFresh = true) {
        try {
          lockHolder ??= await connect();
          return (await lockHolder.all(sql, [key]))[0]?.[0] === 1;
        } catch (error) {
          dropLockHolder();
          if (isFresh) throw error;
        }
      }
    });

  try {
    pool.releaseConnection((await connect()).socket);
  } catch (error) {
    await builder.destroy();
    throw new StoreUnavailableError(`Cannot open the database ${location}: ${messageOf((error as Error).cause)}`);
  }

  return {
    knex: builder,
    location,
    transaction: (access, work, lockedAccount) =>
      lockedAccount === undefined
        ? transaction(access, work)
        : writers.run(lockedAccount, () => transaction(access, work)),
    tryLock: (name) => askLockHolder('select get_lock(?, 0)', name),
    // If this fails, the connection is gone, and the lock with it.
    unlock: async (name) => void (await askLockHolder('select release_lock(?)', name).catch(() => false)),
    close: () =>
      lockTurns.run(database, () => {
        dropLockHolder();
        return builder.destroy();
      }),
  };
}
