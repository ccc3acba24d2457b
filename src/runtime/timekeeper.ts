import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { rootIdOf } from '../accounts/client.js';
import { isBehind, realTime } from '../accounts/clock.js';
import { NoSuchAccountError, type Directory } from '../accounts/directory.js';
import type { Courier } from '../delivery/courier.js';
import type { Store } from '../store/store.js';
import { ensure } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import type { Instant } from '../values/instant.js';
import type { Bookkeeper } from './bookkeeper.js';
import { courseFor, takeStep, type Course, type Destination } from './course.js';

const COUNTED = [
  'payments',
  'declines',
  'expirations',
  'notifications',
  'webhooks',
  'emails',
  'failed_attempts',
  'failed_deliveries',
] as const;
type Counts = Record<(typeof COUNTED)[number], number>;
export type Move = { now: Instant } & Counts;

const countEach = (count: (what: keyof Counts) => number) =>
  Object.fromEntries(COUNTED.map((what) => [what, count(what)])) as Counts;

/** By account, since clients may come and go during a move. */
type Tally = Map<number, Counts>;
const tallyOf = (members: Books[]): Tally =>
  new Map(members.map((books) => [books.account.id, countEach((what) => books.timesNoted(what))]));
const countsBetween = (start: Tally, end: Tally) =>
  countEach((what) => [...end].reduce((sum, [id, counts]) => sum + counts[what] - (start.get(id)?.[what] ?? 0), 0));

/** Moves clocks, doing everything that falls due on the way, in order and at its own time. A tree of accounts has one clock. */
export class Timekeeper {
  readonly #catchUps = new Map<number, Promise<void>>();
  /** The roots whose move is waiting for a receiver. */
  readonly #awaitingReceivers = new Set<number>();
  #isStopping = false;

  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly bookkeeper: Bookkeeper,
    private readonly courier: Courier,
  ) {}

  /**
   * The counts are those of the account and the clients under it.
   * @param destination Without one, the accounts that are behind catch up.
   */
  move(accountId: number, destination?: Destination): Promise<Move> {
    return this.whileStill(accountId, (account) => this.#travel(account, destination));
  }

  /** Runs the work while no server moves the account's clock. */
  async whileStill<T>(accountId: number, work: (account: Account) => Promise<T>): Promise<T> {
    const account = await this.directory.get(accountId);
    return this.store.withLock(`clock ${rootIdOf(account)}`, () => work(account));
  }

  /** Runs the days that real time has brought, so that a request sees today's books. Says whether it had to. */
  async bringUpToDate(account: Account): Promise<boolean> {
    if (!isBehind(account)) return false;
    const rootId = rootIdOf(account);
    // A request during a delivery may be the receiver calling back, and the catch-up is waiting for its answer.
    if (this.courier.isDelivering(account.id) || this.#awaitingReceivers.has(rootId)) return false;
    // One that is under way may be aiming at an earlier day.
    await this.#catchUps.get(rootId);
    await this.#catchUp(rootId);
    return true;
  }

  /** Finds the clocks that have passed midnight, and the runs that a stopped server left unfinished. */
  async catchUpAll(onError: (error: unknown) => void): Promise<void> {
    const rootIds = await this.directory.idsWhere((query) =>
      query
        .clearSelect()
        .distinct(this.store.knex.raw('coalesce(root_id, id)'))
        .whereRaw(
          'filling_since is null and (run_unfinished = 1 or clock_held = 1 or coalesce(? + clock_offset, clock_at) >= today_ends_at)',
          [realTime()],
        ),
    );
    for (const id of rootIds) if (!this.#catchUps.has(id)) this.#catchUp(id).catch(onError);
  }

  /** Moves end after their current step. Their clocks stay where they got to. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.allSettled(this.#catchUps.values());
  }

  #catchUp(rootId: number): Promise<void> {
    return ensure(this.#catchUps, rootId, () =>
      this.store
        .withFreeLock(`clock ${rootId}`, async () => this.#travel(await this.directory.get(rootId)))
        .finally(() => this.#catchUps.delete(rootId)),
    );
  }

  async #travel(account: Account, destination?: Destination): Promise<Move> {
    let plan: { course: Course; start: Tally } | undefined;
    for (;;) {
      if (this.#isStopping) throw new UserError('The server is stopping, so the clock stays where it got to.', 503);
      const { next, end, ...planned } = await this.directory.writeTree(account, async (tree) => {
        const counted = [tree.own, ...(await tree.belowOwn())];
        const { course, start } = plan ?? { course: await courseFor(tree, destination), start: tallyOf(counted) };
        return { course, start, next: await takeStep(tree, course, this.bookkeeper), end: tallyOf(counted) };
      });
      plan = planned;
      if (next === 'arrived') return { now: plan.course.target, ...countsBetween(plan.start, end) };
      await (next === 'go on' ? nextTurn() : this.#deliver(rootIdOf(account), next.deliverFor));
    }
  }

  async #deliver(rootId: number, accountIds: number[]): Promise<void> {
    // The next step notices an account that has been deleted meanwhile.
    const deliver = (id: number) =>
      this.courier.deliverAll(id).catch((error: unknown) => {
        if (!(error instanceof NoSuchAccountError)) throw error;
      });
    this.#awaitingReceivers.add(rootId);
    await Promise.all(accountIds.map(deliver)).finally(() => this.#awaitingReceivers.delete(rootId));
  }
}
