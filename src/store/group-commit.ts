import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../values/text.js';
import { StoreUnavailableError, type Access, type Connection } from './driver.js';
import type { SqliteConnection } from './sqlite-connection.js';

interface Task {
  work(connection: Connection): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

function explained(error: unknown): unknown {
  const isOutage = /^SQLITE_(FULL|IOERR|BUSY|READONLY|CANTOPEN)/.test(
    String((error as { code?: unknown } | undefined)?.code),
  );
  return isOutage
    ? new StoreUnavailableError(`The database is unavailable: ${messageOf(error)}`, { cause: error })
    : error;
}

/**
 * Runs transactions one at a time on SQLite's one connection. A commit costs more than a request's own work, so
 * those that arrive in the same turn of the event loop share one. Each can still fail alone, and none hears of
 * its success before the commit.
 */
export class GroupCommit {
  readonly #waiting: Record<Access, Task[]> = { read: [], write: [] };
  #running: Promise<void> | undefined;

  constructor(
    private readonly connection: SqliteConnection,
    private readonly onWritten: () => void,
  ) {}

  run<T>(access: Access, work: (connection: Connection) => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#waiting[access].push({ work, resolve, reject });
      this.#running ??= this.#runAll();
    });
  }

  async idle(): Promise<void> {
    await this.#running;
  }

  async #runAll(): Promise<void> {
    const { read, write } = this.#waiting;
    while (read.length + write.length > 0) {
      await nextTurn();
      if (read.length > 0) {
        await this.#runGroup('read', read.splice(0));
        // Those reads authenticated requests, whose writes can join this commit if it waits a turn.
        if (write.length > 0) await nextTurn();
      }
      if (write.length > 0) await this.#runGroup('write', write.splice(0));
    }
    this.#running = undefined;
  }

  async #runGroup(access: Access, tasks: Task[]): Promise<void> {
    const { connection } = this;
    const execute = (sql: string) => connection.prepare(sql).run();
    const undo = () => connection.database.inTransaction && execute('rollback');
    const successes = new Map<Task, unknown>();
    try {
      undo();
      execute(access === 'write' ? 'begin immediate' : 'begin');
      for (const [index, task] of tasks.entries()) {
        const writesBefore = connection.writes;
        try {
          successes.set(task, await task.work(connection));
        } catch (error) {
          task.reject(explained(error));
          if (connection.writes === writesBefore && connection.database.inTransaction) continue;
          // Few fail after writing, so running the others again costs less than a savepoint for each.
          this.#waiting[access].unshift(...successes.keys(), ...tasks.slice(index + 1));
          return;
        }
      }
      execute('commit');
      if (access === 'write') this.onWritten();
      for (const [task, result] of successes) task.resolve(result);
    } catch (error) {
      for (const task of tasks) task.reject(explained(error));
    } finally {
      try {
        undo();
      } catch {
        // The next group tries again, and its tasks hear why it fails.
      }
    }
  }
}
