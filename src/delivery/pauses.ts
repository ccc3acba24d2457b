import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account, Pause } from '../accounts/account.js';
import { realTime } from '../accounts/clock.js';
import type { Instant } from '../values/instant.js';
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

/** The machine's clock may have been set back since `at`. */
const leftOf = (ms: number, at: number) => ms - Math.abs(realTime() - at);

const remainderOf = ({ at, ms, cutAt }: Pause) => (cutAt === undefined ? leftOf(ms, at) : 0);

/** Tells every server what `cutShort` tells one. A reply that was still being kept back keeps its pause. */
export function cutAnnouncedPauses({ pauses }: Account, askedAt: Instant): void {
  for (const pause of Object.values(pauses ?? {})) if (pause.at + (pause.lateMs ?? 0) <= askedAt) pause.cutAt = askedAt;
}

/**
 * Keeps an account's new messages back until their request has been answered, and then for `delivery_delay_ms`: a
 * client needs a moment to store the subscription that a notification will name.
 */
export class Pauses {
  /** By message ID, lowest first. An undone transaction's IDs are given out again, so each names its reply. */
  readonly #held = new Map<number, PendingReply>();
  readonly #answeredAt = new WeakMap<PendingReply, Instant>();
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
    this.#announce(account, reply);
    await this.#untilSent(reply);
    this.#answeredAt.set(reply, realTime());
    if (!this.signal.aborted) await this.#afterReply.next(account.delivery_delay_ms);
    for (const id of ids) if (this.#held.get(id) === reply) this.#held.delete(id);
  }

  isHolding({ pauses }: Account, id: number): boolean {
    const reply = this.#held.get(id);
    if (reply && (this.#answeredAt.get(reply) ?? Infinity) > (pauses?.[this.server]?.cutAt ?? 0)) return true;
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

  #announce(account: Account, reply: PendingReply): void {
    const running = Object.fromEntries(Object.entries(account.pauses ?? {}).filter(([, it]) => remainderOf(it) > 0));
    const earlier = running[this.server];
    const [from = 1] = this.#held.keys();
    const ms = reply.lateMs + REPLY_ALLOWANCE_MS + account.delivery_delay_ms;
    const lateMs = reply.lateMs && reply.lateMs + REPLY_ALLOWANCE_MS;
    running[this.server] = {
      from,
      at: realTime(),
      ms: Math.max(ms, earlier ? remainderOf(earlier) : 0),
      lateMs: Math.max(lateMs, earlier ? leftOf(earlier.lateMs ?? 0, earlier.at) : 0),
    };
    account.pauses = running;
  }
}
