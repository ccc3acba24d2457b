import { createPool, type ConnectionOptions, type Pool, type PoolConnection } from 'mysql2';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError } from './driver.js';

const MAX_CONNECTIONS = 10;
const QUERY_TIMEOUT_MS = 60_000;

/** Escaping, snapshots and locks rely on these settings, whatever the server's defaults are. */
export const SESSION_SETTINGS =
  "set session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1, wait_timeout = 28800";
const ISOLATION = 'set session transaction isolation level repeatable read';

const DEADLOCK = 1213;
const LOCK_WAIT_TIMEOUT = 1205;
/** Disk or table full, an error of the storage engine, shutdown, read-only, and a killed query or connection. */
const OUTAGES = [1021, 1114, 1030, 1053, 1290, 1317, 1927, DEADLOCK, LOCK_WAIT_TIMEOUT];

type MysqlError = Error & { errno?: number; sqlState?: string };

const unavailable = (error: unknown) =>
  new StoreUnavailableError(`The database is unavailable: ${messageOf(error)}`, { cause: error });

export const isDeadlock = (error: unknown): boolean =>
  ((error as Error).cause as MysqlError | undefined)?.errno === DEADLOCK;

/** A connection on loan from the pool. */
export class Session {
  #isReturned = false;

  constructor(
    private readonly socket: PoolConnection,
    private readonly onReturn: () => void,
  ) {}

  /** One round trip, with a result for each statement. The server stops at the first that fails. */
  send(statements: readonly string[]): Promise<unknown[]> {
    if (this.#isReturned) return Promise.reject(new Error('The transaction is over.'));
    return new Promise((resolve, reject) => {
      // Emptying a large account may rightly take longer.
      const timeout = statements.some((sql) => sql.startsWith('delete')) ? undefined : QUERY_TIMEOUT_MS;
      this.socket.query({ sql: statements.join(';\n'), timeout }, (error: MysqlError | null, result: unknown) => {
        if (!error) return resolve(statements.length === 1 ? [result] : (result as unknown[]));
        // Without an SQL state, the error is the network's, and the connection is of no more use.
        if (!error.sqlState) this.socket.destroy();
        reject(!error.sqlState || OUTAGES.includes(error.errno ?? 0) ? unavailable(error) : error);
      });
    });
  }

  giveBack(): void {
    this.#isReturned = true;
    this.socket.release();
    this.onReturn();
  }

  /** Closes the connection, which undoes its transaction and frees its locks. */
  discard(): void {
    this.#isReturned = true;
    this.socket.destroy();
    this.onReturn();
  }

  /** Ends the transaction with no commit, and gives the connection back. */
  abandon(): Promise<void> {
    const rollback = this.send(['rollback']);
    this.#isReturned = true;
    return rollback.then(
      () => this.giveBack(),
      () => this.discard(),
    );
  }
}

export class MysqlPool {
  readonly #pool: Pool;
  readonly #prepared = new WeakSet<PoolConnection>();
  readonly #loans = new Set<Promise<void>>();

  constructor(options: ConnectionOptions) {
    this.#pool = createPool({
      trace: false,
      ...options,
      connectionLimit: MAX_CONNECTIONS,
      // With a limit below the pool's, mysql2 also closes the connections that have been idle for `idleTimeout`.
      maxIdle: MAX_CONNECTIONS - 1,
      idleTimeout: 30_000,
      multipleStatements: true,
      rowsAsArray: true,
      // A sum, or an expression that mixes signed and unsigned columns, would come as a string.
      decimalNumbers: true,
    });
  }

  async borrow(): Promise<Session> {
    let onReturn = () => {};
    const loan = new Promise<void>((resolve) => (onReturn = resolve)).then(() => void this.#loans.delete(loan));
    this.#loans.add(loan);
    let session: Session | undefined;
    try {
      const socket = await new Promise<PoolConnection>((resolve, reject) =>
        this.#pool.getConnection((error, socket) => (error ? reject(unavailable(error)) : resolve(socket))),
      );
      session = new Session(socket, onReturn);
      if (!this.#prepared.has(socket)) await session.send([SESSION_SETTINGS, ISOLATION]);
      this.#prepared.add(socket);
      return session;
    } catch (error) {
      session?.discard();
      onReturn();
      throw error;
    }
  }

  /** Waits for the connections that are on loan. */
  async close(): Promise<void> {
    await Promise.all(this.#loans);
    await new Promise((resolve) => this.#pool.end(resolve));
  }
}
