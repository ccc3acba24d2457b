import { weightOf } from '../values/heap.js';
import type { Row, Table } from './table.js';

/** How many rows are handled at a time where there may be any number. */
export const BATCH_SIZE = 500;
/** Fewer are, in an account that has a row so wide that a batch could weigh more than this. */
const BATCH_BYTES = 4 * 1024 * 1024;
const WIDEST = 'widest';

const keyOf = (table: Table, value: unknown) => `${table.name}:${String(value)}`;

/** Per table, the last ID given out, the number of rows and the size of the widest. They are stored with the account. */
export class Counters {
  constructor(private readonly stored: { last_ids: Record<string, number>; tallies: Record<string, number> }) {}

  /** One size for all tables, since a narrow row is loaded with the wide ones that it refers to. */
  get batchSize(): number {
    const { tallies } = this.stored;
    let widest = 1;
    for (const key in tallies) if (key.endsWith(`:${WIDEST}`)) widest = Math.max(widest, tallies[key] ?? 0);
    return Math.min(BATCH_SIZE, Math.ceil(BATCH_BYTES / widest));
  }

  hasHadRows(table: Table): boolean {
    return table.name in this.stored.last_ids;
  }

  nextId(table: Table): number {
    return (this.stored.last_ids[table.name] ?? table.firstId - 1) + 1;
  }

  /** The chosen ID, or else the next. No later row gets it, or a lower one. */
  takeId(table: Table, chosen: number | undefined): number {
    const next = this.nextId(table);
    const id = chosen ?? next;
    this.stored.last_ids[table.name] = Math.max(id, next - 1);
    return id;
  }

  /** How many rows have this value in the table's `tallyBy` column. */
  tally(table: Table, value: unknown): number {
    return this.stored.tallies[keyOf(table, value)] ?? 0;
  }

  count(table: Table, row: Row, change: 1 | -1): void {
    if (!table.tallyBy) return;
    const key = keyOf(table, row[table.tallyBy as keyof Row]);
    this.stored.tallies[key] = (this.stored.tallies[key] ?? 0) + change;
  }

  /** Notes values that are wide enough to make the batches smaller. */
  measure(table: Table, values: object): void {
    let weight = 0;
    for (const name of table.wideColumns) weight += weightOf((values as Record<string, unknown>)[name]);
    if (weight <= BATCH_BYTES / BATCH_SIZE) return;
    this.stored.tallies[keyOf(table, WIDEST)] = Math.max(weight, this.tally(table, WIDEST));
  }

  /** For a table that has been emptied. Its IDs are not given out again. */
  clear(table: Table): void {
    const { tallies } = this.stored;
    for (const key in tallies) if (key.startsWith(keyOf(table, ''))) delete tallies[key];
  }
}
