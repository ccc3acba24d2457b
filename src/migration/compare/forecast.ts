// The real engine bills a copy of the account. Settled records go into a ledger and leave the copy, so it stays small.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { accountSettings, type Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import { newClock } from '../../accounts/clock.js';
import { merchantOf, merchants } from '../../billing/merchant.js';
import {
  events,
  occurrences,
  savedMethods,
  signatures,
  tokens,
  transactions,
  type Transaction,
} from '../../billing/tables.js';
import { deliveries } from '../../delivery/outbox.js';
import { accountValues } from '../../runtime/account-lifecycle.js';
import { courseFor, takeStep } from '../../runtime/course.js';
import { RECORD_TABLES } from '../../runtime/record-tables.js';
import type { Runtime } from '../../runtime/runtime.js';
import type { Refine } from '../../store/records.js';
import type { Row, Table } from '../../store/table.js';
import { charges, couponUses, emailTemplates, importOddities } from '../../subscriptions/tables.js';
import { pick } from '../../values/collections.js';
import { Ledger } from './ledger.js';

/** The history is cleared when this many batches of rows are in memory. */
const BATCHES_AT_ONCE = 50;
const HISTORY: Table[] = [transactions, charges];
const UNREAD: Table[] = [events, deliveries];
const LEFT_BEHIND: Table[] = [
  ...HISTORY,
  ...UNREAD,
  signatures,
  savedMethods,
  tokens,
  emailTemplates,
  couponUses,
  importOddities,
];

/** An account's copy, with its past in the ledger. */
export interface Copy {
  account: Account;
  ledger: Ledger;
}

type Rows = [Table, Row[]][];

/** Neither bears on billing. Each payment would store the one again, and write a message to the other. */
const stripped = <R extends Row>(row: R): R => ({
  ...row,
  ...('data' in row && { data: null }),
  ...('notification_url' in row && { notification_url: '' }),
});

/** Enters the transactions that are final. Resolves to the rest, with the rows that their settlement may touch. */
async function closeBooks(books: Books, ledger: Ledger): Promise<Rows> {
  const unsettled = await books.values(transactions, (query) =>
    query.select('id', 'charge_id').whereNotNull('settle_on'),
  );
  const openIds = new Set(unsettled.flat());
  const open: Transaction[] = [];
  for await (const batch of books.scan(transactions)) {
    open.push(...batch.filter(({ id }) => openIds.has(id)).map(stripped));
    await ledger.enter(
      books,
      batch.filter(({ id }) => !openIds.has(id)),
    );
  }
  const paid = await books.findBy(
    occurrences,
    'id',
    open.map(({ occurrence_id }) => occurrence_id),
  );
  return [
    [transactions, open],
    [charges, await books.findBy(charges, 'transaction_id', [...openIds])],
    [occurrences, paid.filter(({ status }) => status !== 'PENDING')],
  ];
}

async function insertAll(books: Books, rows: Rows): Promise<void> {
  for (const [table, batch] of rows) for (const row of batch) books.insert(table, row);
  await books.forget();
}

/** @param scratch A runtime of its own, so that the user's database is only read. */
export async function copyAccount(books: Books, scratch: Runtime): Promise<Copy> {
  const { account: source } = books;
  const values = {
    ...accountValues({}),
    ...pick(source, [...accountSettings.keyof().options, 'last_ids', 'faults']),
    ...newClock(books.now, source.time_zone),
    ...pick(source, ['today', 'today_ends_at', 'run_unfinished']),
    holds_deliveries: true,
  };
  // An account that never had a template does not look for one each day.
  values.last_ids = { ...values.last_ids };
  delete values.last_ids[emailTemplates.name];
  const ledger = new Ledger();
  const account = await scratch.directory.create(values, async (copy) => {
    for (const table of RECORD_TABLES.filter((table) => !LEFT_BEHIND.includes(table))) {
      const refine: Refine = (query) => table === occurrences && query.where({ status: 'PENDING' });
      for await (const batch of books.scan(table, refine)) await insertAll(copy, [[table, batch.map(stripped)]]);
    }
    await insertAll(copy, await closeBooks(books, ledger));
    const merchant = await merchantOf(copy);
    copy.update(merchants, merchant, { profile: { ...merchant.profile, test_events_urls: '' } });
  });
  return { account, ledger };
}

async function clearHistory(books: Books, ledger: Ledger): Promise<void> {
  const open = await closeBooks(books, ledger);
  for (const table of HISTORY) await books.removeWhere(table);
  await books.removeWhere(occurrences, (query) => query.whereNot({ status: 'PENDING' }));
  await insertAll(books, open);
}

/**
 * Moves the copy's clock, and completes its ledger. Nobody else uses the copy, so the whole move is one transaction,
 * and a row that one day has loaded serves the next.
 */
export function forecast(scratch: Runtime, copy: Copy, days: number, signal?: AbortSignal): Promise<Ledger> {
  const { account, ledger } = copy;
  return scratch.directory.writeTree(account, async (tree) => {
    const books = tree.own;
    books.discarded = UNREAD;
    const runBatches = async () => {
      if (!books.account.run_unfinished) return false;
      await scratch.bookkeeper.runBatch(books);
      return true;
    };
    const course = await courseFor(tree, { days });
    while ((await takeStep(tree, course, { runBatches }, true)) !== 'arrived') {
      if (books.rowsLoaded >= BATCHES_AT_ONCE * books.batchSize) await clearHistory(books, ledger);
      await nextTurn();
      signal?.throwIfAborted();
    }

    for await (const batch of books.scan(transactions)) await ledger.enter(books, batch);
    await ledger.enterSeries(books);
    return ledger;
  });
}
