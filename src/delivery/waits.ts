import { setMaxListeners } from 'node:events';
import type { Account } from '../accounts/account.js';
import { NoSuchAccountError, type Directory } from '../accounts/directory.js';
import { ensure } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { Bell } from './bell.js';

/** Another server can reset an account too, and only the database tells of that. */
const REVIEW_MS = 200;

export class ReplacedError extends UserError {
  constructor(id: number) {
    super(`This was ended by a reset or a restore of account ${id}, or of one that shares its clock.`, 409);
  }
}

export class StoppingError extends UserError {
  constructor() {
    super('The server is stopping. A clock that was moving stays where it got to.', 503);
  }
}

/** An account as some work found it, and the counter whose rise ends that work. */
export interface Premise {
  account: Account;
  counter: 'generation' | 'clock_epoch';
}

/** Why the work cannot go on, now that the account is `current`. */
function breachOf({ account, counter }: Premise, current: Account | undefined): UserError | undefined {
  // A deleted account's ID may have been chosen for another.
  if (current?.public_key !== account.public_key) return new NoSuchAccountError(account.id);
  return current[counter] > account[counter] ? new ReplacedError(account.id) : undefined;
}

export function checkPremise(premise: Premise, current: Account): void {
  const breach = breachOf(premise, current);
  if (breach) throw breach;
}

/**
 * The owner of all waiting. Every clock move, delivery and pause runs under a signal from here, which fires when the
 * server stops, or when its account is reset, restored or deleted through any server.
 */
export class Waits {
  readonly #open = new Map<AbortController, Premise[]>();
  readonly #closed = new Bell();
  #timer: NodeJS.Timeout | undefined;
  #isStopping = false;

  constructor(
    private readonly directory: Directory,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** The work calls `close` when it has wound up. */
  open(premises: Premise[]): { signal: AbortSignal; close: () => void } {
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    if (this.#isStopping) controller.abort(new StoppingError());
    this.#open.set(controller, premises);
    this.#planReview();
    const close = () => {
      this.#open.delete(controller);
      this.#closed.ring();
    };
    return { signal: controller.signal, close };
  }

  /** Rejects as soon as the signal fires, while the work winds itself up. */
  run<T>(premises: Premise[], work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { signal, close } = this.open(premises);
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      void work(signal).then(resolve, reject).finally(close);
    });
  }

  /** Fires the signals whose premises no longer hold. */
  async review(): Promise<void> {
    const found = new Map<number, Promise<Account | undefined>>();
    const find = (id: number) =>
      this.directory.get(id).catch((error: unknown) => {
        if (error instanceof NoSuchAccountError) return undefined;
        throw error;
      });
    const checks = [...this.#open].flatMap(([controller, premises]) =>
      premises.map(async (premise) => {
        const { id } = premise.account;
        const breach = breachOf(premise, await ensure(found, id, () => find(id)));
        if (breach) controller.abort(breach);
      }),
    );
    await Promise.all(checks).catch(this.onError);
  }

  /** Fires every signal, and resolves when all work has wound up. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    clearTimeout(this.#timer);
    for (const controller of this.#open.keys()) controller.abort(new StoppingError());
    while (this.#open.size > 0) await this.#closed.next();
  }

  #planReview(): void {
    if (this.#timer || this.#isStopping || this.#open.size === 0) return;
    const again = () => {
      this.#timer = undefined;
      this.#planReview();
    };
    this.#timer = setTimeout(() => void this.review().then(again), REVIEW_MS).unref();
  }
}
