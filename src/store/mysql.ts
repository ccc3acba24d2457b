import { setTimeout as sleep } from 'node:timers/promises';
import { knex, type Knex } from 'knex';
import type { Connection as Socket } from 'mysql2';
import type { Connection, Driver } from './driver.js';
import { MysqlConnection } from './mysql-connection.js';
import { MysqlLocks } from './mysql-locks.js';
import { MysqlPool, SESSION_SETTINGS, isDeadlock } from './mysql-pool.js';
import { MysqlReads } from './mysql-reads.js';
import { reachMysql } from './mysql-url.js';
import { Queues } from './queues.js';

const MAX_TRIES = 8;

async function write<T>(pool: MysqlPool, work: (connection: Connection) => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    const session = await pool.borrow();
    const connection = new MysqlConnection(session);
    try {
      const result = await work(connection);
      await connection.commit();
      session.giveBack();
      return result;
    } catch (error) {
      await connection.idle();
      await session.abandon();
      if (!isDeadlock(error) || tries === MAX_TRIES) throw error;
      await sleep(Math.random() * 2 ** tries);
    }
  }
}

export const mysqlKnexConfig = (options: object): Knex.Config => ({
  client: 'mysql2',
  connection: { ...options },
  // Only migrations use knex's own connections.
  pool: {
    min: 0,
    idleTimeoutMillis: 1_000,
    afterCreate: (socket: Socket, done: (error: Error | null) => void) => socket.query(SESSION_SETTINGS, done),
  },
});

export async function openMysql(address: string): Promise<Driver> {
  const { options, location } = await reachMysql(address);
  const builder = knex({
    ...mysqlKnexConfig(options),
    log: { warn() {}, error() {} },
  });
  const pool = new MysqlPool(options);
  const reads = new MysqlReads(pool);
  const locks = new MysqlLocks(pool, options.database ?? '');
  // An account's writers wait here, so that one busy account cannot take every connection of the pool.
  const writers = new Queues<number>();

  return {
    knex: builder,
    location,
    transaction(access, work, accountId) {
      if (access === 'read') return reads.transaction(work, accountId);
      return accountId === undefined ? write(pool, work) : writers.run(accountId, () => write(pool, work));
    },
    query: (sql, values) => reads.query(sql, values),
    tryLock: (name) => locks.tryLock(name),
    unlock: (name) => locks.unlock(name),
    async close() {
      await Promise.all([locks.close(), builder.destroy()]);
    },
  };
}
