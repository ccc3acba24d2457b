import { z } from 'zod';
import { accountSettings } from '../accounts/account.js';
import { isClockTime } from '../accounts/clock.js';
import { merchants } from '../billing/merchant.js';
import { MAX_INTEGER, column, type Row, type Table } from '../store/table.js';
import { LazyList } from '../values/collections.js';
import { UserError } from '../values/errors.js';
import { dayAt, isTimeZone } from '../values/instant.js';
import { isPlainObject } from '../values/json.js';
import { RECORD_TABLES } from './record-tables.js';
import { findBrokenLink } from './snapshot-links.js';
import { findContradiction, type RowsOf } from './snapshot-rules.js';
import { SNAPSHOT_VERSION as VERSION, upgradeSnapshot } from './snapshot-upgrade.js';

export const FORMAT = 'receivepay-emulator/snapshot';

/** Leaves room for new records. */
const MAX_LAST_ID = MAX_INTEGER - 100_000_000;

/** The dates of two zones differ by no more than this. */
const MAX_DAYS_APART = 2;

const tableContent = z.strictObject({
  last_id: column.count.max(MAX_LAST_ID),
  rows: z.instanceof(LazyList<unknown>, { error: 'expected a list' }),
  row_count: column.count,
});

const accountPart = z.strictObject({
  settings: accountSettings.refine(({ time_zone }) => isTimeZone(time_zone), 'time_zone is not an IANA time zone'),
  clock: z.strictObject({
    now: z.iso.datetime({ offset: true }).refine((now) => isClockTime(Date.parse(now))),
    real_time: z.boolean(),
    /** Only while a change of zone keeps it apart from the local date. */
    today: column.day.optional(),
    last_event_at: column.instant.nullish(),
  }),
  tables: z.strictObject(Object.fromEntries(RECORD_TABLES.map(({ name }) => [name, tableContent]))),
});

const clientHead = z.strictObject({
  /** Tells whether a client that exists is this one, without giving away a key. */
  fingerprint: column.text,
  /** The fingerprint of an earlier client, or null under the snapshot's own account. */
  parent: column.text.nullable(),
  name: column.text,
  email: column.text,
  username: column.text.nullable(),
  suspended: column.flag,
  deleted: column.flag,
});
export type ClientHead = z.output<typeof clientHead>;

const envelope = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  ...accountPart.shape,
  clients: z.array(z.strictObject({ ...clientHead.shape, ...accountPart.shape })).default([]),
});

export type SavedAccount = Omit<z.output<typeof accountPart>, 'tables'> & {
  contents: Map<Table, { lastId: number; rows: LazyList<Row> }>;
};
export type SavedClient = ClientHead & SavedAccount;
export type Snapshot = SavedAccount & { clients: SavedClient[] };

const damaged = (detail: string) => new UserError(`The snapshot is damaged, so nothing was restored: ${detail}.`);

function checked<T>(schema: z.ZodType<T>, value: unknown, path: (string | number)[]): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [issue] = error.issues;
  throw damaged(`${[...path, ...(issue?.path ?? [])].join('.') || 'at the top'}: ${issue?.message}`);
}

function checkRows(table: Table, { last_id, rows, row_count }: z.output<typeof tableContent>): LazyList<Row> {
  let [count, previousId] = [0, 0];
  for (const row of rows) {
    const { id } = checked(table.schema, row, ['tables', table.name, 'rows', count++]);
    if (id > last_id || id <= previousId)
      throw damaged(`${table.name} ${id} is repeated, out of order or above last_id`);
    previousId = id;
  }
  if (count !== row_count) throw damaged(`${table.name} has ${count} rows, and its row_count says ${row_count}`);
  return rows as LazyList<Row>;
}

function readAccount({ settings, clock, tables }: z.output<typeof accountPart>): SavedAccount {
  const localDay = dayAt(Date.parse(clock.now), settings.time_zone);
  if (Math.abs((clock.today ?? localDay) - localDay) > MAX_DAYS_APART)
    throw damaged('clock.today does not fit clock.now');
  const contents: SavedAccount['contents'] = new Map();
  for (const table of RECORD_TABLES) {
    const content = tables[table.name] as z.output<typeof tableContent>;
    contents.set(table, { lastId: content.last_id, rows: checkRows(table, content) });
  }
  const rowsOf = ((table: Table) => contents.get(table)?.rows ?? []) as RowsOf;
  const [merchant] = rowsOf(merchants);
  if (merchant?.id !== 1) throw damaged('it has no merchant');
  const fault = findBrokenLink(rowsOf) ?? findContradiction(rowsOf, settings.holds_deliveries);
  if (fault) throw damaged(fault);
  return { settings, clock, contents };
}

function checkParents(clients: ClientHead[]): void {
  const earlier = new Set<string | null>([null]);
  for (const [index, { fingerprint, parent }] of clients.entries()) {
    if (earlier.has(fingerprint) || !earlier.has(parent))
      throw damaged(`clients.${index} is repeated, or does not follow its parent`);
    earlier.add(fingerprint);
  }
}

/** @param json With a `LazyList` for each table's `rows`. */
export function readSnapshot(json: unknown): Snapshot {
  if (!isPlainObject(json) || json.format !== FORMAT) {
    throw new UserError('This is not a snapshot. Send the body of GET /_emulator/accounts/{id}/snapshot as it came.');
  }
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new UserError(
      `The snapshot has version ${json.version}, from a newer release. This one reads up to version ${VERSION}.`,
    );
  }
  upgradeSnapshot(json);
  const { clients, ...own } = checked(envelope, json, []);
  checkParents(clients);
  return { ...readAccount(own), clients: clients.map((client) => ({ ...client, ...readAccount(client) })) };
}
