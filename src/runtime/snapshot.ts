import { z } from 'zod';
import { accountSettings, type Account } from '../accounts/account.js';
import type { Books } from '../accounts/books.js';
import { clockShowing, isClockTime, realTime } from '../accounts/clock.js';
import { merchants } from '../billing/merchant.js';
import { events, type Event } from '../billing/tables.js';
import { MAX_INTEGER, column, type Row, type Table } from '../store/table.js';
import { chunksOf, pick } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { dayAt, formatUtc, isTimeZone } from '../values/instant.js';
import { isPlainObject } from '../values/json.js';
import { clearRecords, replaceRecords } from './account-lifecycle.js';
import { RECORD_TABLES } from './record-tables.js';
import type { Runtime } from './runtime.js';
import { findBrokenLink } from './snapshot-links.js';
import { findContradiction, type RowsOf } from './snapshot-rules.js';
import { SNAPSHOT_VERSION as VERSION, upgradeSnapshot } from './snapshot-upgrade.js';

const FORMAT = 'receivepay-emulator/snapshot';
export const MAX_SNAPSHOT_BYTES = 256 * 1024 * 1024;

/** Leaves room for new records. */
const MAX_LAST_ID = MAX_INTEGER - 100_000_000;

/** The dates of two zones differ by no more than this. */
const MAX_DAYS_APART = 2;

const tableContent = z.strictObject({
  last_id: column.count.max(MAX_LAST_ID),
  rows: z.array(z.unknown()),
  row_count: column.count,
});

const envelope = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  settings: accountSettings.refine(({ time_zone }) => isTimeZone(time_zone), 'time_zone is not an IANA time zone'),
  clock: z.strictObject({
    now: z.iso.datetime().refine((now) => isClockTime(Date.parse(now))),
    real_time: z.boolean(),
    /** Only while a change of zone keeps it apart from the local date. */
    today: column.day.optional(),
    last_event_at: column.instant.nullish(),
  }),
  tables: z.strictObject(Object.fromEntries(RECORD_TABLES.map(({ name }) => [name, tableContent]))),
});

type Snapshot = Pick<z.output<typeof envelope>, 'settings' | 'clock'> & {
  contents: Map<Table, { lastId: number; rows: Row[] }>;
};

async function* writeJson(books: Books): AsyncGenerator<string> {
  const { account } = books;
  const settings = pick(account, accountSettings.keyof().options);
  const clock = {
    now: formatUtc(books.now),
    real_time: account.clock_offset !== null,
    today: books.today === dayAt(books.now, account.time_zone) ? undefined : books.today,
    last_event_at: account.last_event_at,
  };
  yield `${JSON.stringify({ format: FORMAT, version: VERSION, settings, clock }).slice(0, -1)},"tables":{`;
  for (const [index, table] of RECORD_TABLES.entries()) {
    yield `${index > 0 ? ',' : ''}\n"${table.name}":{"last_id":${books.nextId(table) - 1},"rows":[`;
    let count = 0;
    for await (const rows of books.scan(table)) {
      yield (count > 0 ? ',\n' : '\n') + rows.map((row) => JSON.stringify(row)).join(',\n');
      count += rows.length;
    }
    yield `],"row_count":${count}}`;
  }
  yield '}}\n';
}

/** The account's settings, clock and records as JSON, with none of its keys. */
export function takeSnapshot(runtime: Runtime, accountId: number): Promise<Buffer> {
  return runtime.bookkeeper.write(accountId, async (books) => {
    const parts: Buffer[] = [];
    let size = 0;
    for await (const text of writeJson(books)) {
      parts.push(Buffer.from(text));
      size += Buffer.byteLength(text);
      if (size > MAX_SNAPSHOT_BYTES)
        throw new UserError('The account is too large for a snapshot, which holds up to 256 MiB.', 413);
    }
    return Buffer.concat(parts);
  });
}

const damaged = (detail: string) => new UserError(`The snapshot is damaged, so nothing was restored: ${detail}.`);

function checked<T>(schema: z.ZodType<T>, value: unknown, path: (string | number)[]): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [issue] = error.issues;
  throw damaged(`${[...path, ...(issue?.path ?? [])].join('.') || 'at the top'}: ${issue?.message}`);
}

function readSnapshot(json: unknown): Snapshot {
  if (!isPlainObject(json) || json.format !== FORMAT) {
    throw new UserError('This is not a snapshot. Send the body of GET /_emulator/accounts/{id}/snapshot as it came.');
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new UserError(
      `The snapshot has version ${json.version}, from a newer release. This one reads up to version ${VERSION}.`,
    );
  }
  upgradeSnapshot(json);
  const { settings, clock, tables } = checked(envelope, json, []);
  const localDay = dayAt(Date.parse(clock.now), settings.time_zone);
  if (Math.abs((clock.today ?? localDay) - localDay) > MAX_DAYS_APART)
    throw damaged('clock.today does not fit clock.now');
  const contents: Snapshot['contents'] = new Map();
  for (const table of RECORD_TABLES) {
    const { last_id = 0, rows = [], row_count } = tables[table.name] ?? {};
    if (rows.length !== row_count)
      throw damaged(`${table.name} has ${rows.length} rows, and its row_count says ${row_count}`);
    const parsed = rows.map((row, index) => checked(table.schema, row, ['tables', table.name, 'rows', index]));
    const misplaced = parsed.find(({ id }, index) => id > last_id || id <= (parsed[index - 1]?.id ?? 0));
    if (misplaced) throw damaged(`${table.name} ${misplaced.id} is repeated, out of order or above last_id`);
    contents.set(table, { lastId: last_id, rows: parsed });
  }
  if (contents.get(merchants)?.rows[0]?.id !== 1) throw damaged('it has no merchant');
  const rowsOf = ((table: Table) => contents.get(table)?.rows ?? []) as RowsOf;
  const fault = findBrokenLink(rowsOf) ?? findContradiction(rowsOf, settings.holds_deliveries);
  if (fault) throw damaged(fault);
  return { settings, clock, contents };
}

async function restore(books: Books, { settings, clock, contents }: Snapshot): Promise<Account> {
  const { account } = books;
  await clearRecords(books);
  for (const [table, { lastId, rows }] of contents) {
    for (const chunk of chunksOf(rows, 5_000)) {
      for (const row of chunk) books.insert(table, row);
      await books.forget();
    }
    account.last_ids[table.name] = lastId;
  }
  const now = Date.parse(clock.now);
  const lastEvent = contents.get(events)?.rows.at(-1) as Event | undefined;
  return Object.assign(account, settings, clockShowing(now, settings.time_zone, clock.today), {
    last_event_at: clock.last_event_at ?? lastEvent?.created ?? null,
    clock_offset: clock.real_time ? now - realTime() : null,
    clock_held: false,
    run_unfinished: false,
  });
}

/** Replaces an account's settings, clock and records, whole or not at all. Its name and keys stay. */
export async function restoreSnapshot(runtime: Runtime, accountId: number, json: unknown): Promise<Account> {
  const snapshot = readSnapshot(json);
  return replaceRecords(runtime, accountId, (books) => restore(books, snapshot));
}
