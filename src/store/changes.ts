import { ensure, groupBy } from '../values/collections.js';
import { quoteName, type Connection } from './driver.js';
import type { Row, Table } from './table.js';

/** One table's changes that the database has not seen yet. Writing them together keeps round trips few. */
export class Changes {
  readonly #inserted = new Set<Row>();
  readonly #updated = new Map<Row, Set<string>>();
  readonly #removed = new Set<Row>();

  insert(row: Row): void {
    this.#inserted.add(row);
  }

  update(row: Row, column: string): void {
    if (!this.#inserted.has(row)) ensure(this.#updated, row, () => new Set<string>()).add(column);
  }

  remove(row: Row): void {
    this.#updated.delete(row);
    if (!this.#inserted.delete(row)) this.#removed.add(row);
  }

  async write(connection: Connection, table: Table, accountId: number): Promise<void> {
    for (const { id } of this.#removed) {
      await connection.run(`delete from ${quoteName(table.name)} where account_id = ? and id = ?`, [accountId, id]);
    }
    for (const [columns, entries] of groupBy(this.#updated, ([, changed]) => [...changed].join())) {
      const rows = entries.map(([row]) => row);
      await connection.update(table, accountId, rows, columns.split(','));
    }
    if (this.#inserted.size > 0) await connection.insert(table, accountId, [...this.#inserted]);
  }
}
