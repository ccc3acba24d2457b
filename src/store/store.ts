import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { UserError } from '../values/errors.js';
import { StoreUnavailableError, type Access, type Connection, type Driver } from './driver.js';
import { migrate } from './migrate.js';
import { Queues } from './queues.js';
import { openSqlite, sqliteKnexConfig } from './sqlite.js';
import type { SqlValue } from './table.js';

const LOCK_POLL_MS = 15;
const HEALTH_TIMEOUT_MS = 3_000;

function sqlitePath(database: string): string {
  if (database === '' || /^\w{2,}:\/\//.test(database)) {
    throw new UserError('The database must be the path of a SQLite file, :memory:, or a mysql:// URL.');
  }
  return database;
}

const isMysqlUrl = (database: string) => /^(mysql2?|mariadb):\/\//.test(database);

// mysql2 would take a tenth of every start, so it is loaded only for a MySQL URL.
const openDriver = async (database: string, isServer: boolean): Promise<Driver> =>
  isMysqlUrl(database) ? (await import('./mysql.js')).openMysql(database) : openSqlite(sqlitePath(database), isServer);

/** How knex's own commands reach the same database. */
export async function knexConfigFor(database: string): Promise<Knex.Config> {
  if (!isMysqlUrl(database)) return sqliteKnexConfig(sqlitePath(database));
  const [{ mysqlKnexConfig }, { reachMysql }] = await Promise.all([import('./mysql.js'), import('./mysql-url.js')]);
  return mysqlKnexConfig((await reachMysql(database)).options);
}

/** The database, whichever it is: its transactions and its named locks. */
export class Store {
  readonly #driver: Driver;
  readonly #lockQueues = new Queues<string>();
  #isStopping = false;

  private constructor(driver: Driver) {
    this.#driver = driver;
  }

  /**
   * @param database The path of a SQLite file, `:memory:`, or a `mysql://` URL.
   * @param isServer A server moves clocks and delivers, so a SQLite file takes only one.
   */
  static async open(database: string, isServer = false): Promise<Store> {
    const store = new Store(await openDriver(database, isServer));
    try {
      await store.withLock('migrations', () => migrate(store.#driver));
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  /** For building SQL. Statements run on a transaction's connection. */
  get knex(): Knex {
    return this.#driver.knex;
  }

  get location(): string {
    return this.#driver.location;
  }

  /** The work may run again, after a deadlock or when it shared a commit that was undone, so it must change nothing but the database. */
  transaction<T>(access: Access, work: (connection: Connection) => Promise<T>, accountId?: number): Promise<T> {
    return this.#driver.transaction(access, work, accountId);
  }

  /** One statement that only reads. */
  query(sql: string, values: readonly SqlValue[]): Promise<readonly (readonly SqlValue[])[]> {
    return this.#driver.query(sql, values);
  }

  /** Runs the work while no other task, on this server or another, holds the same name. */
  withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.#lockQueues.run(name, async () => {
      while (!(await this.#driver.tryLock(name))) {
        if (this.#isStopping) throw new UserError('The server is stopping.', 503);
        await sleep(LOCK_POLL_MS);
      }
      return this.#runAndUnlock(name, work);
    });
  }

  /** The same, but leaves the work undone if the lock is taken. */
  async withFreeLock(name: string, work: () => Promise<unknown>): Promise<void> {
    if (this.#lockQueues.isBusy(name)) return;
    await this.#lockQueues.run(name, async () => {
      if (await this.#driver.tryLock(name)) await this.#runAndUnlock(name, work);
    });
  }

  /** Another server may hold one for as long as it likes. */
  stopWaitingForLocks(): void {
    this.#isStopping = true;
  }

  async #runAndUnlock<T>(name: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      await this.#driver.unlock(name);
    }
  }

  /** Rejects unless a write as large as a busy request's commits. A read would still work on a full disk. */
  async checkHealth(): Promise<void> {
    const padding = randomBytes(64 * 1024).toString('hex');
    const write = this.transaction('write', (connection) =>
      connection.run('replace into health_checks (id, padding) values (1, ?)', [padding]),
    );
    // MySQL waits for a full disk to clear, and says nothing meanwhile.
    const timeout = new AbortController();
    const silence = sleep(HEALTH_TIMEOUT_MS, undefined, { signal: timeout.signal }).then(() => {
      throw new StoreUnavailableError(`The database has not answered in ${HEALTH_TIMEOUT_MS / 1000} seconds.`);
    });
    await Promise.race([write, silence]).finally(() => timeout.abort());
  }

  close(): Promise<void> {
    return this.#driver.close();
  }
}
