import { open } from 'node:fs/promises';

const DELAY_MS = 100;

/**
 * Sends SQLite's write-ahead log to the disk shortly after a commit, on another thread. SQLite would leave it all
 * to the next checkpoint, where every request waits for it, and until then a power cut could take it.
 */
export class WalFlusher {
  #timer: NodeJS.Timeout | undefined;
  #flush = Promise.resolve();

  constructor(private readonly databaseFile: string) {}

  flushSoon(): void {
    this.#timer ??= setTimeout(() => {
      // The next commit or checkpoint meets the same fault, and has a caller to tell.
      this.#flush = this.#flush.then(() => this.#flushNow()).catch(() => undefined);
    }, DELAY_MS).unref();
  }

  stop(): Promise<void> {
    clearTimeout(this.#timer);
    return this.#flush;
  }

  async #flushNow(): Promise<void> {
    this.#timer = undefined;
    // Closing a file drops the process's locks on it, but SQLite keeps none on the log.
    const log = await open(`${this.databaseFile}-wal`, 'r+');
    await log.datasync().finally(() => log.close());
  }
}
