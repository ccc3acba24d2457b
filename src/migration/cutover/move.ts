// One request's way from the legacy server to the modern one. It may be cut off anywhere, and begun again.
import { formatDay } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import type { Payment } from '../calendar.js';
import { Refusal } from '../clients/remote.js';
import { bodyFor } from './body.js';
import { Halt, dueOn, endOf } from './halt.js';
import type { LegacySubscription } from './legacy-side.js';
import { FROM_OTHER_EXPORT, endedUnattended, isFromOtherExport } from './mark.js';
import { ModernHalf } from './modern-half.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import { standingOf, type Standing } from './standing.js';
import type { CutoverOutcome, SubscriptionResult } from './types.js';

/** These are about one card, and say nothing of the requests that follow. */
const CARD_REFUSALS = ['payment_method_expired', 'card_expired', 'card_type_not_accepted'];

type Result = SubscriptionResult<CutoverOutcome>;
type Ending = Omit<Result, 'recurring_id'>;

const datesOf = (payments: Payment[]) => payments.map(({ date }) => formatDay(date)).join(', ');

export class Move {
  /** The subscription, if this move cancelled it or would. */
  cancelled: LegacySubscription | undefined;
  /** A server failed in a way that may hold for every request. */
  hasFailed = false;
  readonly #half: ModernHalf;

  constructor(
    private readonly servers: Servers,
    private readonly request: Request,
    private readonly options: { method: string | undefined; execute: boolean },
  ) {
    this.#half = new ModernHalf(servers, request, options.execute);
  }

  async run(): Promise<Result> {
    const ending = await this.#steps().then(
      (done) => ({ ...done, recurring_charge_id: this.#half.made?.id }),
      (error: unknown) => this.#haltedBy(error),
    );
    return { recurring_id: this.request.id, ...ending };
  }

  async #steps(): Promise<Ending> {
    const { execute, method } = this.options;
    const half = this.#half;
    await half.find();
    const standing = await this.#readLegacy();
    const { subscription } = standing;
    if (this.#wasMovedFromOtherExport(standing)) return { outcome: 'already_moved', detail: FROM_OTHER_EXPORT };
    refuseChange(standing);
    await this.#refuseFormerIds(subscription);

    if (!subscription.active) {
      if (!standing.hasRunOut && !this.#wasCancelledByCutover(subscription))
        throw new Halt('changed', `${endOf(subscription)} No cutover did that.`);
      if (half.made) return this.#finish('already_moved', standing);
      if (half.cancelled)
        return { outcome: 'already_moved', detail: `Recurring charge ${half.cancelled.id} has been cancelled since.` };
    }
    const [first] = standing.earlier;
    if (first !== undefined) throw dueOn(first, 'before the request begins');

    if (half.made) await half.resume(half.made, standing);
    else {
      const body = await bodyFor(this.servers, this.request, standing, method);
      if (!body)
        return { outcome: 'already_moved', detail: 'The legacy server has taken every payment of the request.' };
      if (execute) await half.create(body, standing);
    }

    const finalStanding = execute && subscription.active ? await this.#cancelLegacy() : standing;
    if (subscription.active) this.cancelled = subscription;
    refuseChange(finalStanding);
    return this.#finish(execute ? 'moved' : 'would_move', finalStanding);
  }

  async #readLegacy(): Promise<Standing> {
    const subscription = await this.servers.legacy.subscription(this.request.id);
    if (!subscription) throw new Halt('changed', 'The legacy server has no such subscription.');
    return standingOf(this.servers.legacy, this.request, subscription);
  }

  #wasCancelledByCutover(subscription: LegacySubscription): boolean {
    const last = this.#half.made ?? this.#half.cancelled;
    if (!last || subscription.active || subscription.successor !== undefined) return false;
    return !endedUnattended(subscription, last, this.servers.zone);
  }

  /** It had changed, so the merchant exported it again and moved it. That recurring charge is sound. */
  #wasMovedFromOtherExport({ subscription, change }: Standing): boolean {
    const { made } = this.#half;
    if (!made || change === undefined) return false;
    return isFromOtherExport(made, this.servers.mark, this.request) && this.#wasCancelledByCutover(subscription);
  }

  async #refuseFormerIds(subscription: LegacySubscription): Promise<void> {
    for (const id of await this.servers.legacy.formerIds(subscription)) {
      const rival = (await this.servers.modern.recurringCharges(String(id))).find(({ status }) => status === 'ACTIVE');
      if (rival)
        throw new Halt('conflict', `It replaced subscription ${id}, whose recurring charge ${rival.id} is active.`);
    }
  }

  async #cancelLegacy(): Promise<Standing> {
    const { legacy } = this.servers;
    const { id } = this.request;
    const isCancelled = async () => (await legacy.subscription(id))?.active === false;
    let wasRepeated = false;
    try {
      await legacy.client.cancel(id, () => {
        wasRepeated = true;
        return isCancelled();
      });
    } catch (error) {
      // A try that got no answer may still land, and then nobody would bill.
      const isFinal = error instanceof Refusal && !wasRepeated;
      if (!(await isCancelled())) {
        if (isFinal && this.#half.made?.attempted === 0) await this.#half.withdraw();
        throw error;
      }
    }
    const standing = await this.#readLegacy();
    if (standing.subscription.active)
      throw new Halt('refused', 'The legacy server said that it cancelled, and shows it as active.');
    return standing;
  }

  /** The legacy server may have been paid between the creation and the cancellation. */
  async #finish(outcome: CutoverOutcome, standing: Standing): Promise<Ending> {
    const { made, billedTwin } = this.#half;
    if (!made) return { outcome };
    const { fault, taken, toSkip } = await this.#half.fit(made, standing);
    if (fault && toSkip.length > 0)
      throw new Halt('changed', `It would bill ${datesOf(toSkip)}, which is paid. ${fault}`);

    const wouldSkip = toSkip.length > 0 && !this.options.execute;
    if (!wouldSkip) await this.#half.skip(made, toSkip);
    const notes = [
      taken.length > 0 && `Both servers charged for ${datesOf(taken)}, while it was half moved. Refund one.`,
      billedTwin && `A second recurring charge, ${billedTwin.id}, has billed too. It is cancelled: refund that.`,
      wouldSkip && `It would skip ${datesOf(toSkip)}, which is paid.`,
      fault && `Its recurring charge differs from this request. ${fault}`,
    ].filter(Boolean);
    return {
      outcome: wouldSkip ? 'would_move' : outcome,
      ...(notes.length > 0 && { detail: notes.join(' ') }),
      ...((taken.length > 0 || billedTwin) && { urgent: true }),
    };
  }

  /** What it leaves behind comes before the cause. */
  #haltedBy(error: unknown): Ending {
    if (!(error instanceof Halt || error instanceof UserError)) throw error;
    const { made, isInDoubt } = this.#half;
    const outcome = error instanceof Halt ? error.outcome : 'refused';
    const isAboutCard = error instanceof Refusal && CARD_REFUSALS.includes(error.code);
    const hasChangedServers = isInDoubt || (this.options.execute && this.cancelled !== undefined);
    this.hasFailed = hasChangedServers || (outcome === 'refused' && !isAboutCard);

    if (made?.status === 'ACTIVE') {
      const detail = `Recurring charge ${made.id} was made for it, and is billing. ${error.message}`;
      return { outcome, detail, recurring_charge_id: made.id, urgent: true };
    }
    if (isInDoubt)
      return { outcome, detail: `Its recurring charge may have been made. ${error.message}`, urgent: true };
    return { outcome, detail: error.message };
  }
}

function refuseChange({ change, subscription }: Standing): void {
  if (change === undefined) return;
  const isOver = !subscription.active && subscription.successor === undefined;
  throw new Halt('changed', isOver ? `${change} ${endOf(subscription)}` : change);
}
