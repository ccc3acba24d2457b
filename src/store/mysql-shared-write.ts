import { ensure } from '../values/collections.js';
import { weightOf } from '../values/heap.js';
import type { Connection } from './driver.js';
import type { Row, SqlValue, Table } from './table.js';

const MAX_UNWRITTEN_BYTES = 256 * 1024;
const MAX_KEPT_ANSWERS = 100;
const MAX_ANSWER_BYTES = 16 * 1024;

/**
 * The connection of several writers who hold one account's lock, and who mostly do the same. A small query is asked
 * once, and a table's new rows are inserted together. Whatever names a table, however loosely, sees it up to date.
 * The last call must be a `run` or a `write`, which leaves nothing held.
 */
export class SharedWrite implements Connection {
  readonly #held = new Map<Table, { accountId: number; rows: Row[]; bytes: number }>();
  readonly #answers = new Map<string, SqlValue[][]>();

  constructor(private readonly connection: Connection) {}

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    const key = sql + JSON.stringify(values);
    const known = this.#answers.get(key);
    if (known) return [...known];
    for (const table of this.#held.keys()) if (sql.includes(table.name)) await this.#release(table);
    const rows = await this.connection.all(sql, values);
    if (this.#answers.size < MAX_KEPT_ANSWERS && weightOf(rows) <= MAX_ANSWER_BYTES) this.#answers.set(key, [...rows]);
    return rows;
  }

  async run(sql: string, values?: readonly SqlValue[]): Promise<number> {
    await this.#startAfresh();
    return this.connection.run(sql, values);
  }

  async write(sql: string, values: readonly SqlValue[]): Promise<void> {
    await this.#startAfresh();
    await this.connection.write(sql, values);
  }

  async insert(table: Table, accountId: number, rows: Row[]): Promise<void> {
    this.#forget(table);
    const held = ensure(this.#held, table, () => ({ accountId, rows: [] as Row[], bytes: 0 }));
    held.rows = held.rows.concat(rows);
    held.bytes += weightOf(rows);
    if (held.bytes > MAX_UNWRITTEN_BYTES) await this.#release(table);
  }

  async update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void> {
    this.#forget(table);
    await this.#release(table);
    await this.connection.update(table, accountId, rows, columns);
  }

  async #startAfresh(): Promise<void> {
    this.#answers.clear();
    for (const table of this.#held.keys()) await this.#release(table);
  }

  #forget({ name }: Table): void {
    for (const key of this.#answers.keys()) if (key.includes(name)) this.#answers.delete(key);
  }

  async #release(table: Table): Promise<void> {
    const held = this.#held.get(table);
    this.#held.delete(table);
    if (held) await this.connection.insert(table, held.accountId, held.rows);
  }
}
