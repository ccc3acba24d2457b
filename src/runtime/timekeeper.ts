import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { clockShowing, isBehind, isClockTime, realTime, targetTime } from '../accounts/clock.js';
import type { Directory } from '../accounts/directory.js';
import type { Courier } from '../delivery/courier.js';
import { deliveries } from '../delivery/outbox.js';
import type { Store } from '../store/store.js';
import { ensure } from '../values/collections.js';
import { laterOf, type Day } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { dayAt, daysLater, formatUtc, startOfDay, type Instant } from '../values/instant.js';
import { DAILY_JOBS, type Bookkeeper } from './bookkeeper.js';

export type Destination = { days: number } | { to: Instant };

const COUNTED = ['payments', 'declines', 'expirations', 'notifications', 'webhooks', 'emails'] as const;
type Counts = Record<(typeof COUNTED)[number], number>;
export type Move = { now: Instant } & Counts;

const AGENDA = [{ table: deliveries, column: 'due_at' }, ...DAILY_JOBS];

interface Course {
  target: Instant;
  /** What the move adds to a real-time clock's offset. */
  gain: number;
  awaitsDeliveries: boolean;
  countsAtStart: Counts;
}

const countsIn = (books: Books, since?: Counts) =>
  Object.fromEntries(COUNTED.map((what) => [what, books.timesNoted(what) - (since?.[what] ?? 0)])) as Counts;

/** @param destination Without one, the clock only catches up with real time. */
function courseFor(books: Books, destination: Destination | undefined): Course {
  const { account } = books;
  const from = targetTime(account);
  const target =
    destination && 'to' in destination ? destination.to : daysLater(from, destination?.days ?? 0, account.time_zone);
  if (target < from)
    throw new UserError(`The clock never goes back. It shows ${formatUtc(from)}; send that time or a later one.`);
  if (!isClockTime(target)) throw new UserError('The clock cannot reach the year 9000.');
  // An ordinary midnight waits for no receiver, so that one which hangs cannot make the others' payments late.
  const awaitsDeliveries = destination !== undefined || dayAt(target, account.time_zone) > books.tomorrow;
  return { target, gain: target - from, awaitsDeliveries, countsAtStart: countsIn(books) };
}

/** Moves accounts' clocks, doing everything that falls due on the way, in order and at its own time. */
export class Timekeeper {
  readonly #catchUps = new Map<number, Promise<void>>();
  #isStopping = false;

  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly bookkeeper: Bookkeeper,
    private readonly courier: Courier,
  ) {}

  move(accountId: number, destination: Destination): Promise<Move> {
    return this.whileStill(accountId, () => this.#travel(accountId, destination));
  }

  /** Runs the work while no server moves the account's clock. */
  whileStill<T>(accountId: number, work: () => Promise<T>): Promise<T> {
    return this.store.withLock(`clock ${accountId}`, work);
  }

  /** Runs the days that real time has brought, so that a request sees today's books. Says whether it had to. */
  async bringUpToDate(account: Account): Promise<boolean> {
    // A request during a delivery may be the receiver calling back, and the catch-up is waiting for its answer.
    if (!isBehind(account) || this.courier.isDelivering(account.id)) return false;
    // One that is under way may be aiming at an earlier day.
    await this.#catchUps.get(account.id);
    await this.#catchUp(account.id);
    return true;
  }

  /** Finds the clocks that have passed midnight, and the runs that a stopped server left unfinished. */
  async catchUpAll(onError: (error: unknown) => void): Promise<void> {
    const accountIds = await this.directory.idsWhere((query) =>
      query.whereRaw(
        'filling_since is null and (run_unfinished = 1 or clock_held = 1 or coalesce(? + clock_offset, clock_at) >= today_ends_at)',
        [realTime()],
      ),
    );
    for (const id of accountIds) if (!this.#catchUps.has(id)) this.#catchUp(id).catch(onError);
  }

  /** Moves end after their current step. Their clocks stay where they got to. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.allSettled(this.#catchUps.values());
  }

  #catchUp(accountId: number): Promise<void> {
    return ensure(this.#catchUps, accountId, () =>
      this.store
        .withFreeLock(`clock ${accountId}`, () => this.#travel(accountId))
        .finally(() => this.#catchUps.delete(accountId)),
    );
  }

  async #travel(accountId: number, destination?: Destination): Promise<Move> {
    let planned: Course | undefined;
    for (;;) {
      if (this.#isStopping) throw new UserError('The server is stopping, so the clock stays where it got to.', 503);
      const { course, next, counts } = await this.directory.write(accountId, async (books) => {
        const course = planned ?? courseFor(books, destination);
        return { course, next: await this.#step(books, course), counts: countsIn(books, course.countsAtStart) };
      });
      planned = course;
      if (next === 'arrived') return { now: course.target, ...counts };
      await (next === 'deliver' ? this.courier.deliverAll(accountId) : nextTurn());
    }
  }

  /** One transaction's worth of a move. Whatever is due now comes first; then the clock jumps to the next thing that is. */
  async #step(books: Books, { target, gain, awaitsDeliveries }: Course): Promise<'deliver' | 'go on' | 'arrived'> {
    const { account } = books;
    account.clock_held = account.clock_offset !== null;
    if (!account.run_unfinished) {
      const [firstDue = Infinity, ...jobDays] = (await books.lowest(AGENDA)).map((value) => value ?? Infinity);
      const deliveryAt = awaitsDeliveries ? firstDue : Infinity;
      if (deliveryAt <= books.now) return 'deliver';

      if (books.now >= target && books.now < account.today_ends_at) {
        // After a crash in mid-move, the clock is further ahead than its offset says.
        if (account.clock_offset !== null)
          account.clock_offset = Math.max(account.clock_offset + gain, books.now - realTime());
        account.clock_held = false;
        return 'arrived';
      }

      const runDay = laterOf(Math.min(...jobDays) as Day, books.tomorrow);
      // After a change of zone, the day may have begun already.
      const runAt = runDay === Infinity ? Infinity : Math.max(startOfDay(runDay, account.time_zone), books.now);
      const stop = Math.min(target, deliveryAt, runAt);
      const today = stop === runAt ? runDay : laterOf(books.today, dayAt(stop, account.time_zone));
      Object.assign(account, clockShowing(stop, account.time_zone, today), { run_unfinished: stop === runAt });
    }
    if (account.run_unfinished) await this.bookkeeper.runBatch(books);
    return 'go on';
  }
}
