import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import { realTime } from '../accounts/clock.js';
import { Bell } from './bell.js';

/** Other servers cannot see a reply leave, so they allow this long for it and the commit. */
const REPLY_ALLOWANCE_MS = 100;

/** The reply to the request that queued some messages. */
export interface PendingReply {
  /** Resolves when it is about to be sent, or its caller has gone. It never rejects. */
  sent: Promise<unknown>;
  /** How long it is kept back on purpose. */
  lateMs: number;
}

/** How much is left of a pause in an account's row. The machine's clock may have been set back since. */
const remainderOf = ({ at, ms }: { at: number; ms: number }) => ms - Math.abs(realTime() - at);

/**
 * Keeps an account's new messages back until their request has been answered, and then for `delivery_delay_ms`: a
 * client needs a moment to store the subscription that a notification will name.
 */
export class Pauses {
  /** By message ID, lowest first. An undone transaction's IDs are given out again, so each names its reply. */
  readonly #held = new Map<number, PendingReply>();
  readonly #awaitingReply = new Set<() => void>();
  readonly #afterReply = new Bell();

  /** @param server Names this server in the account's row. */
  constructor(
    private readonly server: string,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => {
      for (const giveUp of this.#awaitingReply) giveUp();
      this.cutShort();
    });
  }

  /** Call it before the commit, which tells the other servers. Resolves when the messages may go. */
  async hold(account: Account, ids: number[], reply: PendingReply): Promise<void> {
    for (const id of ids) this.#held.set(id, reply);
    this.#announce(account, reply.lateMs + account.delivery_delay_ms + REPLY_ALLOWANCE_MS);
    await this.#untilSent(reply);
    if (!this.signal.aborted) await this.#afterReply.next(account.delivery_delay_ms);
    for (const id of ids) if (this.#held.get(id) === reply) this.#held.delete(id);
  }

  isHolding({ pauses }: Account, id: number): boolean {
    if (this.#held.has(id)) return true;
    for (const server in pauses) {
      const pause = pauses[server];
      if (pause && server !== this.server && id >= pause.from && remainderOf(pause) > 0) return true;
    }
    return false;
  }

  /** Ends the pauses whose reply has been sent. */
  cutShort(): void {
    this.#afterReply.ring();
  }

  #untilSent({ sent }: PendingReply): Promise<void> {
    return new Promise((resolve) => {
      const end = () => {
        this.#awaitingReply.delete(end);
        resolve();
      };
      this.#awaitingReply.add(end);
      if (this.signal.aborted) end();
      // By the next turn, it has been written.
      void sent.then(() => nextTurn()).then(end);
    });
  }

  #announce(account: Account, ms: number): void {
    const running = Object.fromEntries(Object.entries(account.pauses ?? {}).filter(([, it]) => remainderOf(it) > 0));
    const earlier = running[this.server];
    const [from = 1] = this.#held.keys();
    running[this.server] = { from, at: realTime(), ms: Math.max(ms, earlier ? remainderOf(earlier) : 0) };
    account.pauses = running;
  }
}
