import { createHash } from 'node:crypto';
import { MysqlConnection, type Pool } from './mysql-connection.js';
import { Queues } from './queues.js';

/** MySQL's named locks. They belong to a connection, so one is set aside to hold them all. */
export class MysqlLocks {
  readonly #turns = new Queues<string>();
  #holder: MysqlConnection | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly database: string,
  ) {}

  tryLock(name: string): Promise<boolean> {
    return this.#ask('select get_lock(?, 0)', name);
  }

  async unlock(name: string): Promise<void> {
    // If this fails, the connection is gone, and the lock with it.
    await this.#ask('select release_lock(?)', name).catch(() => false);
  }

  /** Frees every lock, and then closes the pool before anyone can take another. */
  close(closePool: () => Promise<void>): Promise<void> {
    return this.#turns.run(this.database, () => {
      this.#dropHolder();
      return closePool();
    });
  }

  #ask(sql: string, name: string): Promise<boolean> {
    // Lock names are short, and shared by all databases of a server.
    const key = createHash('sha1').update(`${this.database} ${name}`).digest('hex');
    return this.#turns.run(this.database, async () => {
      for (let isFresh = !this.#holder; ; isFresh = true) {
        try {
          this.#holder ??= await MysqlConnection.borrow(this.pool);
          return (await this.#holder.all(sql, [key]))[0]?.[0] === 1;
        } catch (error) {
          this.#dropHolder();
          if (isFresh) throw error;
        }
      }
    });
  }

  #dropHolder(): void {
    this.#holder?.discard();
    this.#holder?.giveBack();
    this.#holder = undefined;
  }
}
