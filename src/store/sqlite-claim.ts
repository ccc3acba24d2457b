import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { UserError } from '../values/errors.js';
import { loadSqlite } from './sqlite-binding.js';

/** A server that has just been told to stop, or killed, takes a moment to go. */
const TRIES = 20;
const PAUSE_MS = 50;

/**
 * Makes this the file's one server, until the result is closed. The claim is SQLite's own lock on an empty file beside
 * it, which holds between the threads of a process too, and which the system frees when the process dies. That file is
 * never removed, since two servers could then each lock their own.
 *
 * @param file The real path, with no links in it.
 */
export async function claimFile(file: string): Promise<Database> {
  const claim = new (loadSqlite())(`${file}-lock`, { timeout: 0 });
  for (let tries = 1; ; tries++) {
    try {
      return claim.exec('pragma journal_mode = memory; begin immediate');
    } catch (error) {
      const isTaken = (error as { code?: unknown }).code === 'SQLITE_BUSY';
      if (isTaken && tries < TRIES) {
        await sleep(PAUSE_MS);
        continue;
      }
      claim.close();
      if (!isTaken) throw error;
      throw new UserError(
        `Another server is using the database ${file}. Stop it, or choose another file. Several servers can share a MySQL database.`,
      );
    }
  }
}
