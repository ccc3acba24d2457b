// The real engine bills a copy of the account. Settled records go into a ledger and leave the copy, so it stays small.
import { accountSettings, type Account } from '../../accounts/account.js';
import type { Books } from '../../accounts/books.js';
import { newClock } from '../../accounts/clock.js';
import {
  events,
  occurrences,
  recurringCharges,
  savedMethods,
  signatures,
  tokens,
  transactions,
  type Transaction,
} from '../../billing/tables.js';
import { deliveries } from '../../delivery/outbox.js';
import { accountValues } from '../../runtime/account-lifecycle.js';
import { RECORD_TABLES } from '../../runtime/record-tables.js';
import type { Runtime } from '../../runtime/runtime.js';
import type { Refine } from '../../store/records.js';
import type { Row, Table } from '../../store/table.js';
import { charges, couponUses, emailTemplates, importOddities } from '../../subscriptions/tables.js';
import { pick } from '../../values/collections.js';
import { Ledger } from './ledger.js';

const PAYMENTS_AT_ONCE = 10_000;
const HISTORY: Table[] = [transactions, charges, events, deliveries];
const LEFT_BEHIND: Table[] = [...HISTORY, signatures, savedMethods, tokens, emailTemplates, couponUses, importOddities];

/** An account's copy, with its past in the ledger. */
export interface Copy {
  account: Account;
  ledger: Ledger;
  recurringCharges: number;
}

type Rows = [Table, Row[]][];

/** It has no bearing on billing, and each payment would store it again. */
const withoutData = <R extends Row>(row: R): R => ('data' in row ? { ...row, data: null } : row);

/** Enters the transactions that are final. Resolves to the rest, with the rows that their settlement may touch. */
async function closeBooks(books: Books, ledger: Ledger): Promise<Rows> {
  const unsettled = await books.values(transactions, (query) =>
    query.select('id', 'charge_id').whereNotNull('settle_on'),
  );
  const openIds = new Set(unsettled.flat());
  const open: Transaction[] = [];
  for await (const batch of books.scan(transactions)) {
    open.push(...batch.filter(({ id }) => openIds.has(id)).map(withoutData));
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
  const ledger = new Ledger();
  const account = await scratch.directory.create(values, async (copy) => {
    for (const table of RECORD_TABLES.filter((table) => !LEFT_BEHIND.includes(table))) {
      const refine: Refine = (query) => table === occurrences && query.where({ status: 'PENDING' });
      for await (const batch of books.scan(table, refine)) await insertAll(copy, [[table, batch.map(withoutData)]]);
    }
    await insertAll(copy, await closeBooks(books, ledger));
  });
  return { account, ledger, recurringCharges: await books.count(recurringCharges) };
}

async function clearHistory(books: Books, ledger: Ledger): Promise<void> {
  const open = await closeBooks(books, ledger);
  for (const table of HISTORY) await books.removeWhere(table);
  await books.removeWhere(occurrences, (query) => query.whereNot({ status: 'PENDING' }));
  await insertAll(books, open);
}

/** Moves the copy's clock, and completes its ledger. */
export async function forecast(scratch: Runtime, copy: Copy, days: number, signal?: AbortSignal): Promise<Ledger> {
  const { account, ledger } = copy;
  // A recurring charge takes at most a payment a day.
  const step = Math.ceil(PAYMENTS_AT_ONCE / Math.max(1, copy.recurringCharges));
  let [daysLeft, uncleared] = [days, 0];
  do {
    signal?.throwIfAborted();
    const { payments, declines } = await scratch.timekeeper.move(account.id, { days: Math.min(step, daysLeft) });
    if ((uncleared += payments + declines) < PAYMENTS_AT_ONCE) continue;
    await scratch.directory.write(account.id, (books) => clearHistory(books, ledger));
    uncleared = 0;
  } while ((daysLeft -= step) > 0);

  await scratch.directory.read(account.id, async (books) => {
    for await (const batch of books.scan(transactions)) await ledger.enter(books, batch);
    await ledger.enterSeries(books);
  });
  return ledger;
}
