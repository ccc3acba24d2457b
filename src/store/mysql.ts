import { setTimeout as sleep } from 'node:timers/promises';
import { knex } from 'knex';
import type { Connection as Socket } from 'mysql2';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, type Access, type Connection, type Driver } from './driver.js';
import { MysqlConnection, isDeadlock, type Pool } from './mysql-connection.js';
import { MysqlLocks } from './mysql-locks.js';
import { Queues } from './queues.js';

const MAX_TRIES = 8;
const CONNECT_TIMEOUT_MS = 5_000;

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

  async function tryTransaction<T>(access: Access, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await MysqlConnection.borrow(pool);
    try {
      await connection.run(access === 'write' ? 'start transaction' : 'start transaction read only');
      const result = await work(connection);
      await connection.run('commit');
      return result;
    } catch (error) {
      await connection.run('rollback').catch(() => connection.discard());
      throw error;
    } finally {
      connection.giveBack();
    }
  }

  async function transaction<T>(access: Access, work: (connection: Connection) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await tryTransaction(access, work);
      } catch (error) {
        if (!isDeadlock(error) || tries === MAX_TRIES) throw error;
        await sleep(Math.random() * 2 ** tries);
      }
    }
  }

  // An account's writers wait here, so that one busy account cannot take every connection of the pool.
  const writers = new Queues<number>();

  const locks = new MysqlLocks(pool, database);

  try {
    (await MysqlConnection.borrow(pool)).giveBack();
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
    tryLock: (name) => locks.tryLock(name),
    unlock: (name) => locks.unlock(name),
    close: () => locks.close(() => builder.destroy()),
  };
}
