import { setTimeout as sleep } from 'node:timers/promises';
import { knex } from 'knex';
import type { Connection as Socket } from 'mysql2';
import type { Access, Connection, Driver } from './driver.js';
import { MysqlConnection, isDeadlock, type Pool } from './mysql-connection.js';
import { MysqlLocks } from './mysql-locks.js';
import { reachMysql } from './mysql-url.js';
import { Queues } from './queues.js';

const MAX_TRIES = 8;

export async function openMysql(address: string): Promise<Driver> {
  const { options, location } = await reachMysql(address);
  const builder = knex({
    client: 'mysql2',
    connection: options as object,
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

  const locks = new MysqlLocks(pool, options.database ?? '');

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
