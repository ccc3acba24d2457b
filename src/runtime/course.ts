// One step of a clock move. The accounts of a tree share their clock, so they take each step together.
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { clockShowing, hasMissedMidnight, isClockTime, realTime, targetTime } from '../accounts/clock.js';
import type { AccountTree } from '../accounts/account-tree.js';
import { deliveries } from '../delivery/outbox.js';
import { addMonths, laterOf, type Day } from '../values/day.js';
import { UserError } from '../values/errors.js';
import { dayAt, daysLater, formatUtc, startOfDay, type Instant } from '../values/instant.js';
import { DAILY_JOBS, type Bookkeeper } from './bookkeeper.js';

export type Destination = { days: number } | { months: number } | { to: Instant };

export interface Course {
  target: Instant;
  /** What the move adds to a real-time clock's offset. */
  gain: number;
  /** The accounts whose deliveries are not waited for. */
  unawaited: number[];
}

/** After a step, the move is over, goes on, or waits for these accounts' deliveries. */
export type Next = 'arrived' | 'go on' | { deliverFor: Account[] };

const DELIVERY_TIMES = { table: deliveries, column: 'due_at' };
const AGENDA = [DELIVERY_TIMES, ...DAILY_JOBS];

function timeAt(destination: Destination, from: Instant, zone: string): Instant {
  if ('to' in destination) return destination.to;
  const today = dayAt(from, zone);
  return daysLater(from, 'days' in destination ? destination.days : addMonths(today, destination.months) - today, zone);
}

/** @param destination Without one, the clock only catches up with real time, and each account with the rest. */
export async function courseFor(tree: AccountTree, destination: Destination | undefined): Promise<Course> {
  const members = await tree.all();
  const from = Math.max(...members.map(({ account }) => targetTime(account)));
  const target = timeAt(destination ?? { days: 0 }, from, tree.own.account.time_zone);
  if (target < from)
    throw new UserError(`The clock never goes back. It shows ${formatUtc(from)}; send that time or a later one.`);
  if (!isClockTime(target)) throw new UserError('The clock cannot reach the year 9000.');
  // An ordinary midnight waits for no receiver, so that one which hangs cannot make the others' payments late.
  const isNear = (books: Books) => dayAt(target, books.account.time_zone) <= books.tomorrow;
  const unawaited = destination ? [] : members.filter(isNear).map(({ account }) => account.id);
  return { target, gain: target - from, unawaited };
}

/** Whether the account has a midnight to pass, and no message is due whose receiver could be calling back. */
export async function isWorthWaitingFor(tree: AccountTree): Promise<boolean> {
  if (!hasMissedMidnight(tree.own.account)) return false;
  for (const books of await tree.all()) {
    const [firstDue] = await books.lowest([DELIVERY_TIMES]);
    if ((firstDue ?? Infinity) <= books.now) return false;
  }
  return true;
}

/** When the account next has a delivery and a daily run, and how far its clock can go before either. */
async function agendaOf(books: Books, { target, unawaited }: Course, leavesDue: boolean) {
  const [firstDue = Infinity, ...jobDays] = (await books.lowest(AGENDA)).map((value) => value ?? Infinity);
  const isLeft = unawaited.includes(books.account.id) || (leavesDue && firstDue <= books.now);
  const deliveryAt = isLeft ? Infinity : firstDue;
  const runDay = laterOf(Math.min(...jobDays) as Day, books.tomorrow);
  // After a change of zone, the day may have begun already.
  const runAt = runDay === Infinity ? Infinity : Math.max(startOfDay(runDay, books.account.time_zone), books.now);
  return { books, deliveryAt, runDay, runAt, nextStop: Math.max(books.now, Math.min(target, deliveryAt, runAt)) };
}
type Agenda = Awaited<ReturnType<typeof agendaOf>>;

function moveTo(stop: Instant, { books, runDay, runAt }: Agenda): void {
  const { account } = books;
  const today = stop === runAt ? runDay : laterOf(books.today, dayAt(stop, account.time_zone));
  Object.assign(account, clockShowing(stop, account.time_zone, today), { run_unfinished: stop === runAt });
}

function arrive(root: Books, members: Books[], { gain }: Course): 'arrived' {
  const offset = root.account.clock_offset;
  // After a crash in mid-move, the clock is further ahead than its offset says.
  const clock_offset = offset === null ? null : Math.max(offset + gain, root.now - realTime());
  for (const { account } of members) Object.assign(account, { clock_offset, clock_held: false });
  return 'arrived';
}

/**
 * One transaction's worth of a move. Whatever is due now comes first; then the clock jumps to the next thing that is.
 * @param leavesDue Goes on without the messages that are due now.
 */
export async function takeStep(
  tree: AccountTree,
  course: Course,
  bookkeeper: Pick<Bookkeeper, 'runBatches'>,
  leavesDue: boolean,
): Promise<Next> {
  const members = await tree.all();
  for (const { account } of members) account.clock_held ||= account.clock_offset !== null;
  if (!members.some(({ account }) => account.run_unfinished)) {
    const agendas: Agenda[] = [];
    for (const books of members) agendas.push(await agendaOf(books, course, leavesDue));
    const delivering = agendas.filter(({ books, deliveryAt }) => deliveryAt <= books.now);
    if (delivering.length > 0) return { deliverFor: delivering.map(({ books }) => books.account) };

    const onTheWay = agendas.filter(
      ({ books }) => books.now < course.target || books.now >= books.account.today_ends_at,
    );
    if (onTheWay.length === 0) return arrive(tree.root, members, course);
    const stop = Math.min(...onTheWay.map(({ nextStop }) => nextStop));
    for (const agenda of onTheWay) if (agenda.books.now <= stop) moveTo(stop, agenda);
  }
  await bookkeeper.runBatches(members);
  return 'go on';
}
