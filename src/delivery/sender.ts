import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import type { Directory } from '../accounts/directory.js';
import { StoreUnavailableError } from '../store/driver.js';
import { UserError } from '../values/errors.js';
import { messageOf } from '../values/text.js';
import { sendEmail } from './mail.js';
import { deliveries, recordAttempts, type Attempt, type Delivery } from './outbox.js';
import { failure, post, type Outcome } from './post.js';

const TIMEOUT_MS = 5_000;
const MESSAGES_PER_ROUND = 50;
/** Attempts are stored at least this often, which bounds what a crash sends twice. */
const ROUND_MS = 200;
const OUTAGE_RETRY_MS = 250;

export interface SenderOptions {
  /** Without it, emails are recorded and not sent. */
  smtp?: string;
  /** The only hosts that notifications and webhooks may go to. */
  notifyAllow?: readonly string[];
}

type Results = { id: number; attempt: Attempt }[];

/** Makes attempts and stores how they went, holding no transaction in between. */
export class Sender {
  readonly #abort = new AbortController();
  #interruptions = 0;

  constructor(
    private readonly directory: Directory,
    private readonly options: SenderOptions,
    private readonly onOutage: (error: StoreUnavailableError) => void,
  ) {
    setMaxListeners(0, this.#abort.signal);
  }

  /** Sends the next few messages that are due for a receiver, one by one. Resolves to false if there were none. */
  async sendRound(accountId: number, receiver: string): Promise<boolean> {
    const interruptions = this.#interruptions;
    const { account, due } = await this.directory.read(accountId, async (books) => ({
      account: books.account,
      due: await books.select(deliveries, (query) =>
        query.where({ receiver }).where('due_at', '<=', books.now).orderBy(['due_at', 'id']).limit(MESSAGES_PER_ROUND),
      ),
    }));

    const results: Results = [];
    const deadline = performance.now() + ROUND_MS;
    for (const delivery of due) {
      if (this.#interruptions !== interruptions) break;
      const attempt = await this.#attempt(account, delivery, false);
      if (this.#abort.signal.aborted) break;
      results.push({ id: delivery.id, attempt });
      if (attempt.ok && delivery.duplicated)
        results.push({ id: delivery.id, attempt: await this.#attempt(account, delivery, true) });
      if (performance.now() > deadline) break;
    }
    if (results.length > 0) await this.#recordDespiteOutage(account, results);
    return due.length > 0;
  }

  /** Makes one more attempt now, whatever the status. */
  async resend(accountId: number, id: number): Promise<Attempt> {
    const { account, delivery } = await this.directory.read(accountId, async (books) => ({
      account: books.account,
      delivery: await books.find(deliveries, id),
    }));
    if (!delivery || delivery.channel === 'email') throw new UserError(`The account has no notification ${id}.`, 404);
    if (account.holds_deliveries) {
      throw new UserError('This account holds all deliveries, because its URLs came from a real server.', 409);
    }
    const attempt = await this.#attempt(account, delivery, true);
    await this.#record(account, [{ id, attempt }]);
    return attempt;
  }

  /** Ends the rounds under way after their current attempt, since what they have read may be gone. */
  interrupt(): void {
    this.#interruptions++;
  }

  /** An attempt that is cut off is not recorded, so the next start makes it again. */
  abort(): void {
    this.#abort.abort();
  }

  async #attempt(account: Account, delivery: Delivery, extra: boolean): Promise<Attempt> {
    const { smtp: smtpUrl, notifyAllow: allowedHosts } = this.options;
    const limits = { timeoutMs: TIMEOUT_MS, signal: this.#abort.signal };
    const send = async (): Promise<Outcome> =>
      delivery.channel === 'email'
        ? sendEmail(delivery, { smtpUrl, ...limits })
        : post(delivery, account, { allowedHosts, ...limits });
    const outcome = await send().catch((error: unknown) => failure(messageOf(error)));
    return { at: account.clock_at, ...outcome, extra };
  }

  /** Giving up would send the same messages again and again, for as long as the disk is full. */
  async #recordDespiteOutage(account: Account, results: Results): Promise<void> {
    for (;;) {
      try {
        return await this.#record(account, results);
      } catch (error) {
        if (!(error instanceof StoreUnavailableError) || this.#abort.signal.aborted) throw error;
        this.onOutage(error);
        await sleep(OUTAGE_RETRY_MS);
      }
    }
  }

  #record(account: Account, results: Results): Promise<void> {
    return this.directory.write(account.id, async (books) => {
      // It may have been reset, or deleted and its ID chosen for another.
      const { generation, public_key } = books.account;
      if (generation === account.generation && public_key === account.public_key) await recordAttempts(books, results);
    });
  }
}
