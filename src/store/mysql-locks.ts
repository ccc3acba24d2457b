import { createHash } from 'node:crypto';
import type { MysqlPool, Session } from './mysql-pool.js';
import { Queues } from './queues.js';

const HEARTBEAT_MS = 1_000;

/**
 * MySQL's named locks. They belong to a connection, so one is set aside to hold them all. While it holds any, a
 * heartbeat keeps a proxy from taking it for idle. If it breaks all the same, the next one takes its locks again.
 */
export class MysqlLocks {
  readonly #turns = new Queues<string>();
  readonly #held = new Set<string>();
  readonly #heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS).unref();
  #holder: Session | undefined;

  constructor(
    private readonly pool: MysqlPool,
    private readonly database: string,
  ) {}

  tryLock(name: string): Promise<boolean> {
    return this.#inTurn(async () => {
      const isTaken = await this.#ask(this.#getLock(name));
      if (isTaken) this.#held.add(name);
      return isTaken;
    });
  }

  unlock(name: string): Promise<void> {
    return this.#inTurn(async () => {
      this.#held.delete(name);
      // If this fails, the connection is gone, and the lock with it.
      await this.#ask(`select release_lock('${this.#keyOf(name)}')`).catch(() => false);
    });
  }

  /** Frees every lock, and then closes the pool before anyone can take another. */
  close(): Promise<void> {
    clearInterval(this.#heartbeat);
    return this.#inTurn(() => {
      this.#dropHolder();
      return this.pool.close();
    });
  }

  #beat(): void {
    if (this.#held.size === 0 || this.#turns.isBusy(this.database)) return;
    this.#inTurn(() => this.#ask('select 1')).catch(() => undefined);
  }

  /** Lock names are short, and shared by all databases of a server. */
  #keyOf(name: string): string {
    return createHash('sha1').update(`${this.database} ${name}`).digest('hex');
  }

  #getLock(name: string): string {
    return `select get_lock('${this.#keyOf(name)}', 0)`;
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.#turns.run(this.database, task);
  }

  async #ask(sql: string): Promise<boolean> {
    for (let isFresh = !this.#holder; ; isFresh = true) {
      try {
        this.#holder ??= await this.pool.borrow();
        const retakes = isFresh ? [...this.#held].map((name) => this.#getLock(name)) : [];
        const results = await this.#holder.send([...retakes, sql]);
        return (results.at(-1) as [[unknown]])[0][0] === 1;
      } catch (error) {
        this.#dropHolder();
        if (isFresh) throw error;
      }
    }
  }

  #dropHolder(): void {
    this.#holder?.discard();
    this.#holder = undefined;
  }
}
