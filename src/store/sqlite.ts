import type { Database } from 'better-sqlite3';
import { knex } from 'knex';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, type Driver } from './driver.js';
import { GroupCommit } from './group-commit.js';
import { checkSqliteBinding } from './sqlite-binding.js';
import { SqliteConnection } from './sqlite-connection.js';
import { WalFlusher } from './wal-flusher.js';

export async function openSqlite(filename: string): Promise<Driver> {
  checkSqliteBinding();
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
    // In WAL mode a commit survives a killed process with no fsync. `WalFlusher` sees to the disk.
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = NORMAL');
    // Each checkpoint waits for the disk, so they come every 64 MB and not every 4.
    database.pragma('wal_autocheckpoint = 16000');
    database.pragma('temp_store = MEMORY');
  } catch (error) {
    await builder.destroy();
    throw new StoreUnavailableError(`Cannot open the database ${filename}: ${messageOf(error)}`);
  }
  // The log lies beside the real file, wherever a link to it is. A database in memory has no file.
  const [{ file }] = database.pragma('database_list') as [{ file: string }];
  const flusher = file ? new WalFlusher(file) : undefined;
  const transactions = new GroupCommit(new SqliteConnection(database), () => flusher?.flushSoon());

  return {
    knex: builder,
    location: filename,
    transaction: (access, work) => transactions.run(access, work),
    // A SQLite file has one server, so the locks inside the process are enough.
    tryLock: () => Promise.resolve(true),
    unlock: () => Promise.resolve(),
    async close() {
      await transactions.idle();
      await flusher?.stop();
      await builder.destroy();
    },
  };
}
