import type { Account } from '../accounts/account.js';
import type { Directory } from '../accounts/directory.js';
import type { Store } from '../store/store.js';
import { Bell } from './bell.js';
import { Carrier, type CarrierOptions } from './carrier.js';
import { Pauses } from './pauses.js';
import { Sender } from './sender.js';

const RECEIVERS_AT_ONCE = 64;

/** What all of a server's dispatches share. */
export interface Depot {
  store: Store;
  directory: Directory;
  options: CarrierOptions;
  /** Tells this server from the others on its database. */
  server: string;
  onError: (error: unknown) => void;
}

/**
 * One account's deliveries, for as long as any are under way. Each receiver has one sender, under a lock that all
 * servers share: it gets each message from one server, and when it hangs it holds up nobody else.
 */
export class Dispatch {
  readonly pauses: Pauses;
  readonly carrier: Carrier;
  readonly #settled = new Bell();
  #failure: { error: unknown } | undefined;
  readonly #senders = new Map<string, Sender>();
  /** The receivers that have mail, and no sender yet. */
  readonly #waiting = new Set<string>();
  #tasks = 0;

  /** @param onIdle Called once, when the last task is done and the connections are closed. */
  constructor(
    private readonly depot: Depot,
    readonly account: Account,
    readonly signal: AbortSignal,
    private readonly onIdle: () => void,
  ) {
    this.pauses = new Pauses(depot.server, signal);
    this.carrier = new Carrier(depot.options, signal);
    signal.addEventListener('abort', this.#settled.ring);
  }

  /** Keeps the dispatch, and so its connections, for the length of a task. */
  async during<T>(task: () => Promise<T>): Promise<T> {
    this.#tasks++;
    try {
      return await task();
    } finally {
      if (--this.#tasks === 0) {
        this.carrier.close();
        this.onIdle();
      }
    }
  }

  /** Has what is due for these receivers sent. Only a task may call it. */
  serve(receivers: string[]): void {
    for (const receiver of receivers) {
      if (!this.#senders.get(receiver)?.lookAgain()) this.#waiting.add(receiver);
    }
    for (const receiver of this.#waiting) {
      if (this.#senders.size >= RECEIVERS_AT_ONCE || this.signal.aborted) return;
      if (this.#senders.has(receiver)) continue;
      this.#waiting.delete(receiver);
      void this.during(() => this.#send(receiver));
    }
  }

  /** Resolves when the last sender has finished, after `ms`, or at the signal. Rejects if one fails meanwhile. */
  async settle(ms: number, signal: AbortSignal): Promise<void> {
    const before = this.#failure;
    signal.addEventListener('abort', this.#settled.ring);
    if (!signal.aborted) await this.#settled.next(ms);
    signal.removeEventListener('abort', this.#settled.ring);
    if (this.#failure !== before) throw this.#failure?.error;
  }

  async #send(receiver: string): Promise<void> {
    const { depot, account, pauses, carrier, signal } = this;
    const sender = new Sender({ ...depot, account, receiver, pauses, carrier, signal });
    this.#senders.set(receiver, sender);
    try {
      await depot.store.withLock(`receiver ${account.id} ${receiver}`, () => sender.run());
    } catch (error) {
      depot.onError(error);
      this.#failure = { error };
      this.#settled.ring();
    }
    this.#senders.delete(receiver);
    this.serve([]);
    if (this.#senders.size === 0) this.#settled.ring();
  }
}
