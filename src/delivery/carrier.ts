import { setMaxListeners } from 'node:events';
import type { Account } from '../accounts/account.js';
import { messageOf } from '../values/text.js';
import { sendEmail } from './mail.js';
import type { Attempt, Delivery } from './outbox.js';
import { Poster, failure } from './post.js';
import { StoppingError } from './waits.js';

/** An attempt that is cut off is made again at the next start, so a stop gives it a moment to finish. */
const STOP_GRACE_MS = 1_000;

export interface CarrierOptions {
  /** Without it, emails are recorded and not sent. */
  smtp?: string;
  /** The only hosts that notifications and webhooks may go to. */
  notifyAllow?: readonly string[];
}

/** Makes an account's attempts, by HTTP or SMTP. */
export class Carrier {
  readonly #cutOff = new AbortController();
  readonly #poster: Poster;
  #grace: NodeJS.Timeout | undefined;
  #underWay = 0;

  constructor(
    private readonly options: CarrierOptions,
    private readonly signal: AbortSignal,
  ) {
    setMaxListeners(0, this.#cutOff.signal);
    this.#poster = new Poster(options.notifyAllow, this.#cutOff.signal);
    signal.addEventListener('abort', this.#onAbort);
  }

  get isAwaitingAnswer(): boolean {
    return this.#underWay > 0;
  }

  /** Resolves to nothing if the signal kept it from starting, or cut it off. */
  async attempt(account: Account, delivery: Delivery, extra: boolean): Promise<Attempt | undefined> {
    if (this.signal.aborted) return undefined;
    const { signal } = this.#cutOff;
    let outcome;
    this.#underWay++;
    try {
      outcome = await (delivery.channel === 'email'
        ? sendEmail(delivery, { smtpUrl: this.options.smtp, timeoutMs: account.delivery_timeout_ms, signal })
        : this.#poster.post(delivery, account));
    } catch (error) {
      outcome = failure(messageOf(error));
    }
    this.#underWay--;
    return signal.aborted ? undefined : { at: account.clock_at, ...outcome, extra };
  }

  /** Closes every connection. */
  close(): void {
    clearTimeout(this.#grace);
    this.signal.removeEventListener('abort', this.#onAbort);
    this.#cutOff.abort(null);
  }

  readonly #onAbort = (): void => {
    if (this.signal.reason instanceof StoppingError) this.#grace = setTimeout(() => this.close(), STOP_GRACE_MS);
    else this.close();
  };
}
