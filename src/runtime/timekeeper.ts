import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { rootIdOf } from '../accounts/client.js';
import { isBehind, realTime } from '../accounts/clock.js';
import { NoSuchAccountError, type Directory } from '../accounts/directory.js';
import { Bell } from '../delivery/bell.js';
import type { Courier } from '../delivery/courier.js';
import { cutAnnouncedPauses } from '../delivery/pauses.js';
import { ReplacedError, checkPremise, type Premise, type Waits } from '../delivery/waits.js';
import type { Store } from '../store/store.js';
import { ensure } from '../values/collections.js';
import type { Instant } from '../values/instant.js';
import type { Bookkeeper } from './bookkeeper.js';
import { courseFor, isWorthWaitingFor, takeStep, type Course, type Destination } from './course.js';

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

/** A move that somebody has asked for, as opposed to a catch-up. */
type Order = { destination: Destination; askedAt: Instant };

const clockPremise = (account: Account): Premise => ({ account, counter: 'clock_epoch' });

/** After a delivery, the receiver's call back may have queued another. Other clients' calls could do so for ever. */
const WAITS_AT_ONE_STOP = 10;
/** Few enough that requests get their turn, and MySQL connections, when every clock passes midnight at once. */
const CATCH_UPS_AT_ONCE = 4;

/** Moves clocks, doing everything that falls due on the way, in order and at its own time. A tree of accounts has one clock. */
export class Timekeeper {
  readonly #catchUps = new Map<number, Promise<void>>();
  /** The roots whose move is waiting for a receiver. */
  readonly #awaitingReceivers = new Set<number>();
  /** Rings when a catch-up ends or begins to wait. */
  readonly #madeRoom = new Bell();
  #isSweeping = false;

  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly bookkeeper: Bookkeeper,
    private readonly courier: Courier,
    private readonly waits: Waits,
  ) {}

  /**
   * The counts are those of the account and the clients under it.
   * @param destination Without one, the accounts that are behind catch up.
   */
  async move(accountId: number, destination?: Destination): Promise<Move> {
    const account = await this.directory.get(accountId);
    const root = account.root_id === null ? account : await this.directory.get(account.root_id);
    const order = destination && { destination, askedAt: realTime() };
    if (order) this.courier.cutPausesShort(root.id);
    return this.waits.run([account, root].map(clockPremise), (signal) =>
      this.store.withLock(`clock ${root.id}`, () => this.#travel(account, root, signal, order)),
    );
  }

  /** Runs the days that real time has brought, so that a request sees today's books. Says whether it had to. */
  async bringUpToDate(account: Account): Promise<boolean> {
    if (!isBehind(account)) return false;
    const rootId = rootIdOf(account);
    // A request during a delivery may be the receiver calling back, and the catch-up is waiting for its answer.
    if (this.courier.isAwaitingAnswer(account) || this.#awaitingReceivers.has(rootId)) return false;
    // One that is under way may be aiming at an earlier day.
    await this.#catchUps.get(rootId);
    await this.#catchUp(rootId);
    // If it is still behind, another server has the clock.
    if (await this.directory.readTree(account, isWorthWaitingFor)) {
      await this.store.withLock(`clock ${rootId}`, () => Promise.resolve());
      await this.#catchUp(rootId);
    }
    return true;
  }

  /** Sets off the clocks that have passed midnight, and the runs that a stopped server left unfinished. */
  async catchUpAll(onError: (error: unknown) => void): Promise<void> {
    if (this.#isSweeping) return;
    const rootIds = await this.directory.idsWhere((query) =>
      query
        .clearSelect()
        .distinct(this.store.knex.raw('coalesce(root_id, id)'))
        .whereRaw(
          'filling_since is null and (run_unfinished = 1 or clock_held = 1 or coalesce(? + clock_offset, clock_at) >= today_ends_at)',
          [realTime()],
        ),
    );
    if (rootIds.length === 0) return;
    this.#isSweeping = true;
    this.waits
      .run([], (signal) => this.#sweep(rootIds, signal, onError))
      .catch(onError)
      .finally(() => (this.#isSweeping = false));
  }

  async #sweep(rootIds: number[], signal: AbortSignal, onError: (error: unknown) => void): Promise<void> {
    // One that waits for a receiver costs nothing, and must not keep the others waiting too.
    const busy = () => [...this.#catchUps.keys()].filter((id) => !this.#awaitingReceivers.has(id)).length;
    for (const id of rootIds) {
      while (busy() >= CATCH_UPS_AT_ONCE) await this.#madeRoom.next();
      signal.throwIfAborted();
      if (!this.#catchUps.has(id)) this.#catchUp(id).catch(onError);
    }
  }

  #catchUp(rootId: number): Promise<void> {
    const catchUp = async (): Promise<void> => {
      const root = await this.directory.get(rootId);
      await this.waits
        .run([clockPremise(root)], (signal) =>
          this.store.withFreeLock(`clock ${rootId}`, () => this.#travel(root, root, signal)),
        )
        .catch((error: unknown) => {
          // The requests that wait for it did not ask for a move, and go on with the new records.
          if (!(error instanceof ReplacedError)) throw error;
        });
    };
    return ensure(this.#catchUps, rootId, () =>
      this.waits.run([], catchUp).finally(() => {
        this.#catchUps.delete(rootId);
        this.#madeRoom.ring();
      }),
    );
  }

  async #travel(account: Account, root: Account, signal: AbortSignal, order?: Order): Promise<Move> {
    let plan: { course: Course; start: Tally } | undefined;
    let [waitsLeft, patience] = [WAITS_AT_ONE_STOP, WAITS_AT_ONE_STOP];
    const connections = this.courier.keepConnections();
    try {
      for (;;) {
        signal.throwIfAborted();
        const { next, end, ...planned } = await this.directory.writeTree(account, async (tree) => {
          checkPremise(clockPremise(root), tree.root.account);
          if (order && !plan) for (const member of await tree.all()) cutAnnouncedPauses(member.account, order.askedAt);
          const counted = [tree.own, ...(await tree.belowOwn())];
          const { course, start } = plan ?? {
            course: await courseFor(tree, order?.destination),
            start: tallyOf(counted),
          };
          const next = await takeStep(tree, course, this.bookkeeper, waitsLeft === 0);
          return { course, start, next, end: tallyOf(counted) };
        });
        plan = planned;
        if (next === 'arrived') return { now: plan.course.target, ...countsBetween(plan.start, end) };
        if (next === 'go on') {
          if (waitsLeft === 0) patience = 1;
          waitsLeft = patience;
          await nextTurn();
        } else {
          waitsLeft--;
          for (const member of next.deliverFor) connections.keep(member);
          await this.#deliver(root.id, next.deliverFor, signal);
        }
      }
    } finally {
      connections.release();
    }
  }

  async #deliver(rootId: number, members: Account[], signal: AbortSignal): Promise<void> {
    // The next step notices an account that has been replaced or deleted meanwhile.
    const deliver = (member: Account) =>
      this.courier.deliverAll(member, signal).catch((error: unknown) => {
        if (!(error instanceof NoSuchAccountError || error instanceof ReplacedError)) throw error;
      });
    this.#awaitingReceivers.add(rootId);
    this.#madeRoom.ring();
    await Promise.all(members.map(deliver)).finally(() => this.#awaitingReceivers.delete(rootId));
  }
}
