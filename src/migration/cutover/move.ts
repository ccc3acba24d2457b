// One request's way from the legacy server to the modern one. It may be cut off anywhere, and begun again.
import { formatDay, type Day } from '../../values/day.js';
import { UserError } from '../../values/errors.js';
import type { RecurringCharge } from '../clients/modern-replies.js';
import { Refusal } from '../clients/remote.js';
import { divide, fitOf } from './fit.js';
import type { LegacySubscription } from './legacy-side.js';
import { bears, endedUnattended, resumedData } from './mark.js';
import { remainingRequest } from './remaining-request.js';
import type { Request } from './requests-file.js';
import type { Servers } from './servers.js';
import { standingOf, type Standing } from './standing.js';
import type { CutoverOutcome, SubscriptionResult } from './types.js';

/** Ends a move before its last step. */
class Halt extends Error {
  constructor(
    readonly outcome: CutoverOutcome,
    detail: string,
  ) {
    super(detail);
  }
}

/** These are about one card, and say nothing of the requests that follow. */
const CARD_REFUSALS = ['payment_method_expired', 'card_expired', 'card_type_not_accepted'];

type Result = SubscriptionResult<CutoverOutcome>;

export class Move {
  /** The subscription, if this move cancelled it or would. */
  cancelled: LegacySubscription | undefined;
  /** A server failed in a way that may hold for every request. */
  hasFailed = false;
  /** The recurring charge that this run or an earlier one made. */
  #made: RecurringCharge | undefined;
  #mayHaveMade = false;

  constructor(
    private readonly servers: Servers,
    private readonly request: Request,
    private readonly options: { method: string | undefined; execute: boolean },
  ) {}

  async run(): Promise<Result> {
    const recurring_id = this.request.id;
    try {
      return { recurring_id, ...(await this.#steps()), recurring_charge_id: this.#made?.id };
    } catch (error) {
      if (!(error instanceof Halt || error instanceof UserError)) throw error;
      const outcome = error instanceof Halt ? error.outcome : 'refused';
      this.hasFailed = outcome === 'refused' && !(error instanceof Refusal && CARD_REFUSALS.includes(error.code));
      const made = this.#made?.status === 'ACTIVE' ? this.#made.id : undefined;
      if (!made && !this.#mayHaveMade) return { recurring_id, outcome, detail: error.message };
      const state = made
        ? `Recurring charge ${made} was made for it, and is billing.`
        : 'Its recurring charge may have been made.';
      return { recurring_id, outcome, detail: `${state} ${error.message}`, recurring_charge_id: made, urgent: true };
    }
  }

  async #steps(): Promise<Omit<Result, 'recurring_id'>> {
    const { execute } = this.options;
    const earlier = await this.#findMade();
    const [subscription, standing] = await this.#readLegacy();
    await this.#refuseFormerIds(subscription);

    if (!subscription.active) {
      const last = this.#made ?? earlier.at(-1);
      if (!standing.hasRunOut && (!last || endedUnattended(subscription, last, this.servers.zone)))
        throw new Halt('changed', `${endOf(subscription)} No cutover did that.`);
      if (last?.isCancelled)
        return { outcome: 'already_moved', detail: `Recurring charge ${last.id} has been cancelled since.` };
      if (last) return this.#finish('already_moved', standing);
    }
    const [first] = standing.earlier;
    if (first !== undefined) throw dueOn(first, 'before the request begins');

    if (this.#made) await this.#resume(this.#made, standing);
    else {
      const body = await this.#bodyFor(subscription, standing);
      if (!body)
        return { outcome: 'already_moved', detail: 'The legacy server has taken every payment of the request.' };
      if (execute) await this.#create(body, standing);
    }

    const finalStanding = execute && subscription.active ? await this.#cancelLegacy() : standing;
    if (subscription.active) this.cancelled = subscription;
    return this.#finish(execute ? 'moved' : 'would_move', finalStanding);
  }

  /** Resolves to all that bear the mark, cancelled ones too. */
  async #findMade(): Promise<RecurringCharge[]> {
    const { modern, mark } = this.servers;
    const all = await modern.recurringCharges(String(this.request.id));
    const marked = all.filter((each) => bears(mark, each));
    const [made, ...surplus] = marked.filter(({ isCancelled }) => !isCancelled);
    this.#made = made;
    const rival = all.find((each) => each.status === 'ACTIVE' && !marked.includes(each));
    if (rival)
      throw new Halt(
        'conflict',
        `Recurring charge ${rival.id} has its reference, and is active. No cutover from this api_id made it.`,
      );

    // A call that timed out can still land after its repeat, and two runs can overlap.
    for (const each of surplus.filter(({ status }) => status === 'ACTIVE')) {
      if (!this.options.execute)
        throw new Halt('conflict', `A second one, ${each.id}, is too. --execute withdraws that.`);
      await modern.withdraw(each);
    }
    return marked;
  }

  async #readLegacy(): Promise<[LegacySubscription, Standing]> {
    const subscription = await this.servers.legacy.subscription(this.request.id);
    if (!subscription) throw new Halt('changed', 'The legacy server has no such subscription.');
    const standing = await standingOf(this.servers.legacy, this.request, subscription);
    if (standing.change) throw new Halt('changed', standing.change);
    return [subscription, standing];
  }

  async #refuseFormerIds(subscription: LegacySubscription): Promise<void> {
    for (const id of await this.servers.legacy.formerIds(subscription)) {
      const rival = (await this.servers.modern.recurringCharges(String(id))).find(({ status }) => status === 'ACTIVE');
      if (rival)
        throw new Halt('conflict', `It replaced subscription ${id}, whose recurring charge ${rival.id} is active.`);
    }
  }

  /** `undefined` if nothing is left to bill. */
  async #bodyFor(subscription: LegacySubscription, standing: Standing): Promise<object | undefined> {
    const today = this.servers.today();
    const division = divide(this.request, standing, today);
    const first = division.owed[0]?.date;
    if (first === undefined) return undefined;
    if (first <= today && !subscription.active)
      throw new Halt('changed', `${endOf(subscription)} Nobody took its payment of ${formatDay(first)}.`);

    const method = await this.#checkedMethod(subscription);
    const { next, end } = subscription;
    const isDue = first <= today || (next <= today && next < end);
    const body = isDue ? undefined : remainingRequest(this.request, division, today);
    if (!body)
      throw dueOn(next, isDue ? 'which a new recurring charge cannot bill' : 'on whose day no schedule can begin');
    return { ...body, data: { ...body.data, ...this.servers.mark }, method };
  }

  async #checkedMethod({ lastFour }: LegacySubscription): Promise<string> {
    const { method } = this.options;
    if (method === undefined) throw new Halt('no_method', 'The methods file has no method for it.');
    const digits = await this.servers.modern.lastFourOf(method);
    if (digits === undefined) throw new Halt('wrong_card', `The modern server has no saved card ${method}.`);
    if (digits !== (lastFour ?? digits))
      throw new Halt('wrong_card', `Saved card ${method} ends in ${digits}, and the subscription's in ${lastFour}.`);
    return method;
  }

  async #create(body: object, standing: Standing): Promise<void> {
    const { modern } = this.servers;
    const isMade = () => this.#findMade().then(() => this.#made !== undefined);
    this.#mayHaveMade = true;
    await modern.create(body, isMade).catch((error: unknown) => {
      if (error instanceof Refusal) this.#mayHaveMade = false;
      const isDue = error instanceof Refusal && error.code === 'first_occurrence_due_immediately';
      throw isDue ? new Halt('due', 'On the modern server, the day of its next payment has come.') : error;
    });
    await this.#findMade();
    const made = this.#made;
    if (!made) throw new Halt('refused', 'The modern server took the request, and does not list it with its mark.');
    this.#mayHaveMade = false;

    const { fault } = await fitOf(modern, made, this.request, standing, this.servers.today());
    if (!fault) return;
    await this.#withdraw(made);
    throw new Halt(
      'refused',
      `The modern server did not make what was asked, so that was deleted. ${fault} Is its date ${formatDay(this.servers.today())}?`,
    );
  }

  async #resume(made: RecurringCharge, standing: Standing): Promise<void> {
    const { modern } = this.servers;
    const { fault } = await fitOf(modern, made, this.request, standing, this.servers.today());
    if (fault) throw new Halt('changed', `That does not fit the request. ${fault}`);
    if (this.options.execute && made.status === 'ACTIVE')
      await modern.setData(made.id, resumedData(made, this.servers.now()));
  }

  async #cancelLegacy(): Promise<Standing> {
    const { legacy } = this.servers;
    const { id } = this.request;
    const isCancelled = async () => (await legacy.subscription(id))?.active === false;
    try {
      await legacy.client.cancel(id, isCancelled);
    } catch (error) {
      if (!(await isCancelled())) {
        // After silence the cancellation may still land, and then nobody would bill.
        if (error instanceof Refusal && this.#made?.attempted === 0) await this.#withdraw(this.#made);
        throw error;
      }
    }
    const [subscription, standing] = await this.#readLegacy();
    if (subscription.active)
      throw new Halt('refused', 'The legacy server said that it cancelled, and shows it as active.');
    return standing;
  }

  async #withdraw(made: RecurringCharge): Promise<void> {
    await this.servers.modern.withdraw(made);
    this.#made = undefined;
  }

  /** The legacy server may have been paid between the creation and the cancellation. */
  async #finish(outcome: CutoverOutcome, standing: Standing) {
    const { modern } = this.servers;
    const made = this.#made;
    if (!made || (standing.passed.length === 0 && made.attempted === 0)) return { outcome };

    const { fault, taken, toSkip } = await fitOf(modern, made, this.request, standing, this.servers.today());
    for (const { date } of fault ? [] : toSkip) {
      if (!this.options.execute)
        return { outcome: 'would_move' as const, detail: `It would skip ${formatDay(date)}, which is paid.` };
      const occurrence = (await modern.occurrences(made.id)).find((each) => each.date === date);
      if (!occurrence)
        throw new Halt('refused', `Its payment of ${formatDay(date)} is paid already, and cannot be skipped.`);
      await modern.ignore(made.id, occurrence.id);
    }
    if (taken.length === 0) return { outcome };
    const dates = taken.map(({ date }) => formatDay(date)).join(', ');
    return {
      outcome,
      detail: `Both servers charged for ${dates}, while it was half moved. Refund one.`,
      urgent: true as const,
    };
  }
}

const dueOn = (day: Day, why: string) =>
  new Halt('due', `The legacy server has yet to take the payment of ${formatDay(day)}, ${why}.`);

const endOf = ({ endedOn }: LegacySubscription) =>
  `It ended on the legacy server${endedOn === undefined ? '' : ` on ${formatDay(endedOn)}`}.`;
