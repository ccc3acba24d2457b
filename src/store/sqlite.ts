import type { Database } from 'better-sqlite3';
import { knex, type Knex } from 'knex';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, type Driver } from './driver.js';
import { GroupCommit } from './group-commit.js';
import { loadSqlite } from './sqlite-binding.js';
import { claimFile } from './sqlite-claim.js';
import { SqliteConnection } from './sqlite-connection.js';
import { WalFlusher } from './wal-flusher.js';

export function sqliteKnexConfig(filename: string): Knex.Config {
  loadSqlite();
  return { client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true };
}

export async function openSqlite(filename: string, isServer: boolean): Promise<Driver> {
  let database!: Database;
  const builder = knex({
    ...sqliteKnexConfig(filename),
    // The one connection is never retired: an in-memory database would go with it.
    pool: {
      min: 1,
      max: 1,
      afterCreate(opened: Database, done: () => void) {
        database = opened;
        done();
      },
    },
    log: { warn() {}, error() {} },
  });
  let file: string, claim: Database | undefined;
  try {
    await builder.raw('select 1');
    // In WAL mode a commit survives a killed process with no fsync. `WalFlusher` sees to the disk.
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = NORMAL');
    // Each checkpoint waits for the disk, so they come every 64 MB and not every 4.
    database.pragma('wal_autocheckpoint = 16000');
    database.pragma('temp_store = MEMORY');
    // This is the real file, wherever a link to it is. A database in memory has none.
    [{ file }] = database.pragma('database_list') as [{ file: string }];
    if (file && isServer) claim = await claimFile(file);
  } catch (error) {
    await builder.destroy();
    if (error instanceof UserError) throw error;
    throw new StoreUnavailableError(`Cannot open the database ${filename}: ${messageOf(error)}`);
  }
  const flusher = file ? new WalFlusher(file) : undefined;
  const transactions = new GroupCommit(new SqliteConnection(database), () => flusher?.flushSoon());

  return {
    knex: builder,
    location: filename,
    transaction: (access, work) => transactions.run(access, work),
    query: (sql, values) => transactions.run('read', (connection) => connection.all(sql, values)),
    // A SQLite file has one server, so the locks inside the process are enough.
    tryLock: () => Promise.resolve(true),
    unlock: () => Promise.resolve(),
    async close() {
      await transactions.idle();
      await flusher?.stop();
      await builder.destroy();
      claim?.close();
    },
  };
}
