import { setImmediate as nextTurn } from 'node:timers/promises';
import type { AccountTree } from '../accounts/account-tree.js';
import type { Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import type { DailyJob } from '../accounts/daily-job.js';
import type { Directory } from '../accounts/directory.js';
import { collectionJob } from '../billing/collection.js';
import { queueWebhooks } from '../billing/event-resources.js';
import { takeEvents } from '../billing/events.js';
import { expiryNoticeJobs } from '../billing/expiry-notices.js';
import { settlementJob } from '../billing/settlement.js';
import type { Courier } from '../delivery/courier.js';
import type { PendingReply } from '../delivery/pauses.js';
import { expiryJob, reminderJob } from '../subscriptions/daily-jobs.js';
import { followBilling } from '../subscriptions/follow-billing.js';
import { writeNotices } from '../subscriptions/notices.js';

/** The daily run, in order. */
export const DAILY_JOBS: readonly DailyJob[] = [
  settlementJob,
  expiryJob,
  collectionJob,
  reminderJob,
  ...expiryNoticeJobs,
];

/** Legacy methods keep the legacy records themselves. After any other change, those records follow the events. */
export type Author = 'legacy' | 'other';

/** Changes an account's books, and carries each change through to the other API and the outbox before the commit. */
export class Bookkeeper {
  constructor(
    private readonly directory: Directory,
    private readonly courier: Courier,
    private readonly options: { sendsEmail: boolean },
  ) {}

  /**
   * One transaction. It never lands in the middle of a daily run: it helps to finish that first.
   * @param lateReply Without one, the request is answered as soon as this resolves. Its messages wait for that.
   */
  async write<T>(
    accountId: number,
    work: (books: Books) => T | Promise<T>,
    author: Author = 'other',
    lateReply?: PendingReply,
  ): Promise<T> {
    for (;;) {
      const written: Promise<{ result: T } | undefined> = this.directory.write(accountId, async (books) => {
        if (books.account.run_unfinished) {
          await this.runBatch(books);
          return undefined;
        }
        const result = await work(books);
        await this.#followUp(books, author);
        if (books.queued.length > 0) {
          const sent = Promise.allSettled([written, lateReply?.sent]);
          this.courier.deliverAfter({ sent, lateMs: lateReply?.lateMs ?? 0 }, books);
        }
        return { result };
      });
      const done = await written;
      if (done) return done.result;
      await nextTurn();
    }
  }

  /** One transaction in which every account of the tree is open, and none is in the middle of a daily run. */
  async betweenRuns<T>(account: Account, work: (tree: AccountTree) => Promise<T>): Promise<T> {
    for (;;) {
      const done = await this.directory.writeTree(account, async (tree) =>
        (await this.runBatches(await tree.all())) ? undefined : { result: await work(tree) },
      );
      if (done) return done.result;
      await nextTurn();
    }
  }

  /** A batch for each account whose run is unfinished. Says whether there was one. */
  async runBatches(members: Books[]): Promise<boolean> {
    const unfinished = members.filter(({ account }) => account.run_unfinished);
    for (const books of unfinished) {
      await this.runBatch(books);
      await books.forget();
    }
    return unfinished.length > 0;
  }

  /** Does a bounded part of today's run, so that memory stays flat and other accounts get their turn. */
  async runBatch(books: Books): Promise<void> {
    let rowsDone = 0;
    const earliest = await books.lowest(DAILY_JOBS);
    for (const [index, job] of DAILY_JOBS.entries()) {
      // An earlier job's work can make rows due for a later one.
      if (rowsDone === 0 && (earliest[index] ?? Infinity) > books.today) continue;
      const due = await books.upTo(job.table, job.column, books.today);
      if (due.length === 0) continue;
      await job.run(books, due);
      await this.#followUp(books, 'other');
      rowsDone += due.length;
      if (rowsDone >= books.batchSize) return;
    }
    books.account.run_unfinished = false;
  }

  async #followUp(books: Books, author: Author): Promise<void> {
    const raised = takeEvents(books);
    if (raised.length > 0) {
      if (author !== 'legacy') await followBilling(books, raised);
      await queueWebhooks(books, raised);
    }
    await writeNotices(books, this.options);
  }
}
