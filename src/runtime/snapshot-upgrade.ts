import { changedSearchKeys } from '../../migrations/search-keys.js';
import { LazyList } from '../values/collections.js';
import { isPlainObject } from '../values/json.js';

type Row = Record<string, unknown>;

/** What a version added to the one before it, with the values that its migration gives to older records. */
interface Additions {
  settings: object;
  /** New columns, or a function that gives a row's changed ones. */
  columns: Record<string, Row | ((row: Row) => Row)>;
  tables: string[];
}

/** Version 2 first. A release that changes a table or the settings adds a row. */
const ADDITIONS: Additions[] = [
  {
    settings: {
      timezone: 'UTC',
      client_type: 'end_user',
      contact: {},
      deliveries_at_once: 1,
      delivery_delay_ms: 100,
      delivery_timeout_ms: 5_000,
    },
    columns: {
      customers: changedSearchKeys,
      transactions: { gratuity: null, signature_id: null },
      subscriptions: { profile: null },
      charges: { made_on: null },
      gateways: { mode: null, currency: null },
    },
    tables: ['checkouts', 'signatures', 'imports'],
  },
];

export const SNAPSHOT_VERSION = ADDITIONS.length + 1;

function add(snapshot: Record<string, unknown>, additions: Additions): void {
  const { settings, tables } = snapshot;
  if (!isPlainObject(settings) || !isPlainObject(tables)) return;
  snapshot.settings = { ...additions.settings, ...settings };
  for (const name of additions.tables) tables[name] ??= { last_id: 0, rows: new LazyList(() => []), row_count: 0 };
  for (const [name, columns] of Object.entries(additions.columns)) {
    const table = tables[name];
    const upgrade = (row: Row) =>
      typeof columns === 'function' ? { ...row, ...columns(row) } : { ...columns, ...row };
    if (isPlainObject(table) && table.rows instanceof LazyList)
      table.rows = table.rows.map((row: unknown) => (isPlainObject(row) ? upgrade(row) : row));
  }
}

/** Brings an older snapshot up to date in place. What is malformed is left for the checks that follow. */
export function upgradeSnapshot(snapshot: Record<string, unknown>): void {
  for (const [index, additions] of ADDITIONS.entries()) {
    if (snapshot.version !== index + 1) continue;
    add(snapshot, additions);
    snapshot.version = index + 2;
  }
}
