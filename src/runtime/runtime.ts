import { Directory } from '../accounts/directory.js';
import { Journal } from '../accounts/journal.js';
import type { CarrierOptions } from '../delivery/carrier.js';
import { Courier } from '../delivery/courier.js';
import { Waits } from '../delivery/waits.js';
import { StoreUnavailableError } from '../store/driver.js';
import { Store } from '../store/store.js';
import { UserError } from '../values/errors.js';
import type { Fill } from './account-lifecycle.js';
import { Bookkeeper } from './bookkeeper.js';
import { Timekeeper } from './timekeeper.js';

const TICK_MS = 1_000;
const OUTAGE_LOG_MS = 30_000;

/** Without `info`, requests are not logged. */
export type Log = Partial<Record<'info' | 'warn' | 'error', (message: string) => void>>;

export interface RuntimeOptions extends CarrierOptions {
  database: string;
  log?: Log;
}

/** Everything that runs behind the HTTP routes, for one database. Nothing here is global, so several can share a process. */
export class Runtime {
  readonly directory: Directory;
  readonly bookkeeper: Bookkeeper;
  readonly timekeeper: Timekeeper;
  readonly courier: Courier;
  readonly waits: Waits;
  readonly journal: Journal;
  readonly log: Log | undefined;
  /** What a reset gives each loaded account, by its `public_key`. */
  readonly fills = new Map<string, Fill>();
  #timer: NodeJS.Timeout | undefined;
  #tick: Promise<unknown> | undefined;
  #outageLoggedAt = -Infinity;

  private constructor(
    readonly store: Store,
    readonly options: RuntimeOptions,
  ) {
    this.log = options.log;
    this.directory = new Directory(store);
    this.waits = new Waits(this.directory, this.report);
    this.courier = new Courier(this.waits, { store, directory: this.directory, options, onError: this.report });
    this.bookkeeper = new Bookkeeper(this.directory, this.courier, { sendsEmail: options.smtp !== undefined });
    this.timekeeper = new Timekeeper(store, this.directory, this.bookkeeper, this.courier, this.waits);
    this.journal = new Journal(this.directory, this.report);
  }

  static async open(options: RuntimeOptions, { isServer = false } = {}): Promise<Runtime> {
    return new Runtime(await Store.open(options.database, isServer), options);
  }

  /** Starts the work that needs no request: real-time daily runs, retries, and whatever a crash left undone. */
  startBackgroundWork(): void {
    const tick = () => {
      this.#tick ??= Promise.all([this.timekeeper.catchUpAll(this.report), this.courier.deliverOverdue()])
        .catch(this.report)
        .finally(() => (this.#tick = undefined));
    };
    this.#timer = setInterval(tick, TICK_MS);
    tick();
  }

  /** Logs a fault that no caller is there to see, or that a caller sees only as "internal". */
  readonly report = (error: unknown): void => {
    if (error instanceof UserError) return;
    if (!(error instanceof StoreUnavailableError))
      return this.log?.error?.((error instanceof Error && error.stack) || String(error));
    if (performance.now() - this.#outageLoggedAt < OUTAGE_LOG_MS) return;
    this.#outageLoggedAt = performance.now();
    this.log?.warn?.(error.message);
  };

  /** Ends moves and deliveries. The database stays open for the requests that are still being answered. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.store.stopWaitingForLocks();
    await Promise.all([this.waits.stop(), this.#tick]);
  }

  async close(): Promise<void> {
    await this.stop();
    await this.journal.writeAll();
    await this.store.close();
  }
}
