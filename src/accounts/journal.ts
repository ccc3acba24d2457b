import { z } from 'zod';
import { column, defineTable, type RowOf } from '../store/table.js';
import { Queues } from '../store/queues.js';
import { ensure } from '../values/collections.js';
import { weightOf } from '../values/heap.js';
import type { Account } from './account.js';
import type { Directory } from './directory.js';

const KEPT_REQUESTS = 1000;
const KEPT_FIELD_BYTES = 32 * 1024;
const KEPT_IGNORED_FIELDS = 100;
const WRITE_DELAY_MS = 1_000;

export const SOURCES = ['client', 'library', 'console'] as const;

/** A field that was sent and that nothing read, with the one that was probably meant. */
const ignoredField = z.object({ field: z.string(), likely: z.string().nullable() });
export type IgnoredField = z.output<typeof ignoredField>;

export const requests = defineTable(
  'requests',
  {
    at: column.instant,
    api: z.enum(['legacy', 'modern']),
    method: column.text,
    fields: z.record(z.string(), z.unknown()),
    source: z.enum(SOURCES),
    /** Null in the entries of format 1. */
    ignored: z.array(ignoredField).nullable(),
    http_status: column.count,
    /** The legacy response or error code, or the modern error code. */
    code: column.text.nullable(),
    reply: column.longText,
    reason: column.longText.nullable(),
  },
  { isAbridged: true },
);
export type JournalEntry = Omit<RowOf<typeof requests>, 'id'>;

/** The journal is read whole, so an entry keeps only the fields that fit. One that does not shows as an ellipsis. */
export function abridged<Entry extends JournalEntry>(entry: Entry): Entry {
  let room = KEPT_FIELD_BYTES;
  const fields = Object.entries(entry.fields).flatMap(([name, value]): [string, unknown][] => {
    const kept = weightOf(value) <= room ? value : '…';
    room -= weightOf(name) + weightOf(kept);
    return room > -KEPT_FIELD_BYTES ? [[name, kept]] : [];
  });
  return {
    ...entry,
    fields: Object.fromEntries(fields),
    ignored: entry.ignored?.slice(0, KEPT_IGNORED_FIELDS) ?? null,
  };
}

/** Makes the masked entry. Under load most are pushed out before they are written, and never need making. */
type Unwritten = () => JournalEntry;

/** For a large call, which would be held until the write. A copy is made because a slice of a text holds all of it. */
export function madeAtOnce(entry: JournalEntry): Unwritten {
  const copy = structuredClone(abridged(entry));
  return () => copy;
}

/** Each account's latest API calls. They are written in batches, so that a read does not cost a commit. */
export class Journal {
  readonly #unwritten = new Map<number, { owner: string; entries: Unwritten[] }>();
  readonly #writes = new Queues<number>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** A deleted account's ID may be given to another, so the public key says whose the entries are. */
  add({ id, public_key: owner }: Account, entry: Unwritten): void {
    if (this.#unwritten.get(id)?.owner !== owner) this.#unwritten.delete(id);
    const { entries } = ensure(this.#unwritten, id, () => ({ owner, entries: [] as Unwritten[] }));
    if (entries.push(entry) > KEPT_REQUESTS) entries.shift();
    this.#timer ??= setTimeout(() => void this.writeAll(), WRITE_DELAY_MS).unref();
  }

  /** Resolves once all of the account's entries can be read. */
  write(accountId: number): Promise<void> {
    return this.#writes.run(accountId, async () => {
      const batch = this.#unwritten.get(accountId);
      if (!batch) return;
      this.#unwritten.delete(accountId);
      await this.directory.write(accountId, async (books) => {
        if (books.account.public_key !== batch.owner) return;
        for (const entry of batch.entries) books.insert(requests, abridged(entry()));
        const firstKept = books.nextId(requests) - KEPT_REQUESTS;
        if (firstKept > 1) await books.removeWhere(requests, (query) => query.where('id', '<', firstKept));
      });
    });
  }

  async writeAll(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    await Promise.all([...this.#unwritten.keys()].map((accountId) => this.write(accountId).catch(this.onError)));
  }
}
