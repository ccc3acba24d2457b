import type { AccountTree } from '../accounts/account-tree.js';
import type { Books } from '../accounts/books.js';
import { fingerprintOf } from '../accounts/client.js';
import { clockShowing, realTime, targetTime } from '../accounts/clock.js';
import { events, type Event } from '../billing/tables.js';
import { UserError } from '../values/errors.js';
import { formatUtc, type Instant } from '../values/instant.js';
import { clearRecords, removeAccounts } from './account-lifecycle.js';
import { addClient } from './clients.js';
import type { SavedAccount, SavedClient, Snapshot } from './snapshot-read.js';

const timeOf = ({ clock }: SavedAccount): Instant => Date.parse(clock.now);

async function restoreAccount(tree: AccountTree, books: Books, saved: SavedAccount, now: Instant): Promise<void> {
  const { settings, clock, contents } = saved;
  const { account } = books;
  await clearRecords(books);
  let lastEvent: Event | undefined;
  for (const [table, { lastId, rows }] of contents) {
    for (const batch of rows.batches()) {
      // The schema puts the members back in their order, however the file had them.
      for (const row of batch) books.insert(table, table.schema.parse(row));
      if (table === events) lastEvent = batch.at(-1) as Event | undefined;
      await books.forget();
    }
    account.last_ids[table.name] = lastId;
  }
  const isRoot = books === tree.root;
  const ownOffset = clock.real_time ? now - realTime() : null;
  Object.assign(
    account,
    settings,
    clockShowing(now, settings.time_zone, now === timeOf(saved) ? clock.today : undefined),
    {
      last_event_at: clock.last_event_at ?? lastEvent?.created ?? null,
      clock_offset: isRoot ? ownOffset : tree.root.account.clock_offset,
      // A client is held at the snapshot's time until it has caught up with the clock that it shares.
      clock_held: !isRoot,
      run_unfinished: false,
    },
  );
}

/** Removes the clients that the snapshot lacks. Resolves to the rest by fingerprint, with `own` under null. */
async function keepClients(tree: AccountTree, clients: SavedClient[]): Promise<Map<string | null, Books>> {
  const savedParents = new Map(clients.map(({ fingerprint, parent }) => [fingerprint, parent]));
  const kept = new Map<string | null, Books>([[null, tree.own]]);
  for (const books of await tree.belowOwn()) {
    const fingerprint = fingerprintOf(books.account);
    const parent = savedParents.get(fingerprint);
    if (parent !== undefined && kept.get(parent)?.account.id === books.account.parent_id) {
      kept.set(fingerprint, books);
      // Two clients may have swapped their usernames since.
      await tree.setUsername(books, null);
    } else await removeAccounts(tree, [books]);
  }
  return kept;
}

/** A client that still exists keeps its ID and keys. One that does not is made again, with new ones. */
export async function restoreTree(tree: AccountTree, snapshot: Snapshot): Promise<void> {
  const now = timeOf(snapshot);
  const sharedTime = targetTime(tree.root.account);
  if (tree.own !== tree.root && now > sharedTime) {
    throw new UserError(
      `This client shares its parent's clock, which shows ${formatUtc(sharedTime)}. Move it to the snapshot's time, ${formatUtc(now)}, first.`,
      409,
    );
  }
  const restored = await keepClients(tree, snapshot.clients);
  await restoreAccount(tree, tree.own, snapshot, now);
  for (const saved of snapshot.clients) {
    const { fingerprint, name, email, username, suspended, deleted, settings } = saved;
    const parent = restored.get(saved.parent) ?? tree.own;
    const books = restored.get(fingerprint) ?? (await addClient(tree, parent, { ...settings, name, email, username }));
    restored.set(fingerprint, books);
    await tree.setUsername(books, username);
    Object.assign(books.account, { suspended, deleted });
    await restoreAccount(tree, books, saved, Math.min(timeOf(saved), now));
  }
}
