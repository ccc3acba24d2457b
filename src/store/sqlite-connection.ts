import type { Database, Statement } from 'better-sqlite3';
import { ensure } from '../values/collections.js';
import { insertInto, placeholders, quoteName, type Connection } from './driver.js';
import type { Row, SqlValue, Table } from './table.js';

const MAX_CACHED_STATEMENTS = 500;

/* eslint-disable @typescript-eslint/require-await -- SQLite answers at once, behind an interface shared with MySQL */
export class SqliteConnection implements Connection {
  /** Goes up whenever a statement may have changed something. */
  writes = 0;
  readonly #statements = new Map<string, Statement<SqlValue[]>>();
  readonly #inserts = new Map<Table, Statement<SqlValue[]>>();

  constructor(readonly database: Database) {}

  prepare(sql: string): Statement<SqlValue[]> {
    if (this.#statements.size > MAX_CACHED_STATEMENTS) this.#statements.clear();
    return ensure(this.#statements, sql, () => {
      const statement = this.database.prepare<SqlValue[]>(sql);
      return statement.reader ? statement.raw() : statement;
    });
  }

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    return this.prepare(sql).all(...values) as SqlValue[][];
  }

  async run(sql: string, values: readonly SqlValue[] = []): Promise<number> {
    this.writes++;
    return Number(this.prepare(sql).run(...values).lastInsertRowid);
  }

  async write(sql: string, values: readonly SqlValue[]): Promise<void> {
    this.writes++;
    this.prepare(sql).run(...values);
  }

  async insert(table: Table, accountId: number, rows: Row[]): Promise<void> {
    this.writes++;
    const statement = ensure(this.#inserts, table, () =>
      this.database.prepare<SqlValue[]>(`${insertInto(table)} ${placeholders(table.columns.length + 1)}`),
    );
    for (const row of rows) statement.run(accountId, ...table.encode(row));
  }

  async update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void> {
    this.writes++;
    const assignments = columns.map((name) => `${quoteName(name)} = ?`).join(', ');
    const statement = this.prepare(
      `update ${quoteName(table.name)} set ${assignments} where account_id = ? and id = ?`,
    );
    for (const row of rows) statement.run(...table.encode(row, columns), accountId, row.id);
  }
}
