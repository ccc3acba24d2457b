import { randomBytes } from 'node:crypto';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { rootIdOf } from '../accounts/client.js';
import { realTime } from '../accounts/clock.js';
import { BATCH_SIZE } from '../store/counters.js';
import { UserError } from '../values/errors.js';
import { Bell } from './bell.js';
import { Dispatch, type Depot } from './dispatch.js';
import { deliveries, recordAttempts, type Attempt } from './outbox.js';
import type { PendingReply } from './pauses.js';
import { checkPremise, type Waits } from './waits.js';

/** Senders that requests keep busy never finish, so whoever waits for certain messages looks this often. */
const LOOK_MS = 200;

const keyOf = ({ public_key, generation }: Account) => `${public_key} ${generation}`;

/** Empties the outbox. */
export class Courier {
  readonly #dispatches = new Map<string, Dispatch>();
  readonly #depot: Depot;

  constructor(
    private readonly waits: Waits,
    depot: Omit<Depot, 'server'>,
  ) {
    this.#depot = { ...depot, server: randomBytes(4).toString('hex') };
  }

  isAwaitingAnswer(account: Account): boolean {
    return this.#dispatches.get(keyOf(account))?.carrier.isAwaitingAnswer ?? false;
  }

  /** Sends what a request has queued, after its reply and its pause. Call it before the commit. */
  deliverAfter(reply: PendingReply, { account, queued }: Books): void {
    const [ids, receivers] = [queued.map(({ id }) => id), queued.map(({ receiver }) => receiver)];
    void this.#with(account, async (dispatch) => {
      await dispatch.pauses.hold(account, ids, reply);
      dispatch.serve(receivers);
    });
  }

  /** Whoever moves a clock is done with the replies that they have had, so those need no pause. */
  cutPausesShort(rootId: number): void {
    for (const { account, pauses } of this.#dispatches.values()) if (rootIdOf(account) === rootId) pauses.cutShort();
  }

  /** Keeps accounts' connections from one day of a move to the next. */
  keepConnections(): { keep(account: Account): void; release(): void } {
    const [kept, released] = [new Set<string>(), new Bell()];
    const keep = (account: Account) => {
      if (!kept.has(keyOf(account))) void this.#with(account, () => released.next());
      kept.add(keyOf(account));
    };
    return { keep, release: released.ring };
  }

  /** Resolves once none of the messages that the account had queued is due. The signal ends the wait, not the sending. */
  deliverAll(account: Account, signal: AbortSignal): Promise<void> {
    return this.#with(account, async (dispatch) => {
      while (!signal.aborted && (await this.#serveDue(dispatch, account))) await dispatch.settle(LOOK_MS, signal);
    });
  }

  /** Finds retries that real time has brought due, and what a server that stopped has left. */
  async deliverOverdue(): Promise<void> {
    const { store, directory, onError } = this.#depot;
    const earliest = store
      .knex(deliveries.name)
      .select('account_id')
      .min('due_at as due_at')
      .whereNotNull('due_at')
      .groupBy('account_id');
    const accountIds = await directory.idsWhere((query) =>
      query
        .join(earliest.as('earliest'), 'account_id', 'accounts.id')
        .whereRaw('due_at <= coalesce(? + clock_offset, clock_at)', [realTime()]),
    );
    const deliver = (account: Account) => this.#with(account, (dispatch) => this.#serveDue(dispatch, account));
    await Promise.all(accountIds.map((id) => directory.get(id).then(deliver).catch(onError)));
  }

  /** Makes one more attempt now, whatever the status. */
  async resend(accountId: number, id: number): Promise<Attempt> {
    const { directory } = this.#depot;
    const { account, delivery } = await directory.read(accountId, async (books) => ({
      account: books.account,
      delivery: await books.find(deliveries, id),
    }));
    if (!delivery || delivery.channel === 'email') throw new UserError(`The account has no notification ${id}.`, 404);
    if (account.holds_deliveries) {
      throw new UserError('This account holds all deliveries, because its URLs came from a real server.', 409);
    }
    return this.#with(account, async (dispatch) => {
      const attempt = await dispatch.carrier.attempt(account, delivery, true);
      if (!attempt) throw dispatch.signal.reason;
      await directory.write(accountId, (books) => {
        checkPremise({ account, counter: 'generation' }, books.account);
        return recordAttempts(books, [{ id, attempt }]);
      });
      // If it got through, those behind it may go.
      dispatch.serve([delivery.receiver]);
      return attempt;
    });
  }

  /** Starts on the messages that `account` had queued when it was read. Says whether any is due. */
  async #serveDue(dispatch: Dispatch, account: Account): Promise<boolean> {
    const receivers = await this.#depot.directory.read(account.id, (books) =>
      books.values(deliveries, (query) =>
        query
          .distinct('receiver')
          .where('due_at', '<=', books.now)
          // The sum keeps the database from choosing the primary key, and reading all that was ever sent.
          .whereRaw('id + 0 <= ?', [account.last_ids[deliveries.name] ?? 0])
          .limit(BATCH_SIZE),
      ),
    );
    dispatch.signal.throwIfAborted();
    dispatch.serve(receivers.flat() as string[]);
    return receivers.length > 0;
  }

  #with<T>(account: Account, task: (dispatch: Dispatch) => Promise<T>): Promise<T> {
    const dispatch = this.#dispatches.get(keyOf(account)) ?? this.#open(account);
    return dispatch.during(() => task(dispatch));
  }

  #open(account: Account): Dispatch {
    const key = keyOf(account);
    const { signal, close } = this.waits.open([{ account, counter: 'generation' }]);
    const dispatch = new Dispatch(this.#depot, account, signal, () => {
      this.#dispatches.delete(key);
      close();
    });
    this.#dispatches.set(key, dispatch);
    return dispatch;
  }
}
