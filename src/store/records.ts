import type { Knex } from 'knex';
import { chunksOf, ensure } from '../values/collections.js';
import { MAX_HELD_BYTES, PageTooLargeError, weightOf } from '../values/heap.js';
import { Changes } from './changes.js';
import type { Counters } from './counters.js';
import { placeholders, quoteName, selectFrom, type Connection } from './driver.js';
import type { Row, SqlValue, Table } from './table.js';

/** Narrows a query that is already limited to one account's rows. */
export type Refine = (query: Knex.QueryBuilder) => unknown;

export type ColumnOf<R> = keyof R & string;

const selections = new Map<Table, string>();
const selectionOf = (table: Table) =>
  ensure(selections, table, () =>
    table.columns.map((name) => `${quoteName(table.name)}.${quoteName(name)}`).join(', '),
  );

/**
 * One account's rows within one transaction; no query made here can reach another account's.
 *
 * Changes are collected, and written before the next query or at the commit. A row is loaded once, so every
 * layer that touches it holds the same object.
 */
export class Records {
  /** New rows of these tables get an ID and are not stored. It is for a copy in which nobody will read them. */
  discarded: readonly Table[] = [];
  readonly #loaded = new Map<Table, Map<number, Row>>();
  readonly #changes = new Map<Table, Changes>();
  /** What may still be loaded for a page. */
  #room = Infinity;

  constructor(
    private readonly knex: Knex,
    private readonly connection: Connection,
    private readonly accountId: number,
    private readonly counters: Counters,
  ) {}

  get batchSize(): number {
    return this.counters.batchSize;
  }

  /** How many rows `forget` would let go of. */
  get rowsLoaded(): number {
    return [...this.#loaded.values()].reduce((sum, rows) => sum + rows.size, 0);
  }

  /** The ID that the table's next row will get. */
  nextId(table: Table): number {
    return this.counters.nextId(table);
  }

  /** Adds a row under the next ID, or under its own. The values become the row. */
  insert<R extends Row>(table: Table<R>, values: NoInfer<Omit<R, 'id'>> & Partial<Row>): R {
    values.id = this.counters.takeId(table, values.id);
    const row = values as R;
    if (this.discarded.includes(table)) return row;
    this.counters.count(table, row, 1);
    this.counters.measure(table, row);
    this.#loadedOf(table).set(row.id, row);
    this.#changesOf(table).insert(row);
    return row;
  }

  /** Changes the row in place. An `undefined` value leaves its column alone. */
  update<R extends Row>(table: Table<R>, row: R, values: NoInfer<Partial<Omit<R, 'id'>>>): void {
    for (const name in values) {
      const value = (values as R)[name as keyof R];
      if (value === undefined || value === row[name as keyof R]) continue;
      if (name === table.tallyBy) this.counters.count(table, row, -1);
      row[name as keyof R] = value;
      if (name === table.tallyBy) this.counters.count(table, row, 1);
      this.#changesOf(table).update(row, name);
    }
    this.counters.measure(table, values);
  }

  remove<R extends Row>(table: Table<R>, row: R): void {
    this.counters.count(table, row, -1);
    this.#loadedOf(table).delete(row.id);
    this.#changesOf(table).remove(row);
  }

  /** Removes many rows without loading them. Their IDs are not given out again. */
  async removeWhere(table: Table, refine?: Refine): Promise<void> {
    if (!refine) this.counters.clear(table);
    else if (table.tallyBy) throw new Error(`Rows of ${table.name} are tallied: remove one at a time, or all.`);
    await this.flush();
    const { sql, bindings } = this.#query(table, refine).delete().toSQL();
    await this.connection.run(sql, bindings as SqlValue[]);
    this.#loaded.delete(table);
  }

  async find<R extends Row>(table: Table<R>, id: number | null | undefined): Promise<R | undefined> {
    if (id == null) return undefined;
    return this.#loadedOf(table).get(id) ?? (await this.#loadByIds(table, [id]))[0];
  }

  /** For a row that another row refers to, and that therefore exists. */
  async get<R extends Row>(table: Table<R>, id: number): Promise<R> {
    return (await this.find(table, id)) ?? this.loaded(table, id);
  }

  /** Loads many rows in few queries. `loaded` then hands them out with no waiting. */
  async preload(table: Table, ids: readonly (number | null)[]): Promise<void> {
    const loaded = this.#loadedOf(table);
    const missing = new Set(ids.filter((id): id is number => id !== null && !loaded.has(id)));
    for (const chunk of chunksOf([...missing], this.batchSize)) await this.#loadByIds(table, chunk);
  }

  loaded<R extends Row>(table: Table<R>, id: number): R {
    const row = this.loadedIfAny(table, id);
    if (!row) throw new Error(`Account ${this.accountId} has no row ${id} in ${table.name}.`);
    return row;
  }

  loadedIfAny<R extends Row>(table: Table<R>, id: number | null): R | undefined {
    return id === null ? undefined : this.#loadedOf(table).get(id);
  }

  /** The rows whose column has one of the values, oldest first. */
  async findBy<R extends Row>(table: Table<R>, column: ColumnOf<R>, values: readonly SqlValue[]): Promise<R[]> {
    const rows: R[][] = [];
    for (const chunk of chunksOf([...new Set(values)], this.batchSize)) {
      rows.push(await this.#load(table, `${quoteName(column)} in ${placeholders(chunk.length)}`, chunk));
    }
    return rows.flat().sort((a, b) => a.id - b.id);
  }

  /** Every row, oldest first. For tables that stay small. */
  async all<R extends Row>(table: Table<R>): Promise<R[]> {
    return this.counters.hasHadRows(table) ? this.#load(table, 'id > 0 order by id', []) : [];
  }

  /** The first batch of rows whose column is at most `limit`, lowest first. */
  upTo<R extends Row>(table: Table<R>, column: string, limit: number): Promise<R[]> {
    const name = quoteName(column);
    return this.#load(table, `${name} <= ? order by ${name}, id limit ${this.batchSize}`, [limit]);
  }

  /** The lowest value in each of some indexed columns, in one query. */
  async lowest(columns: readonly { table: Table; column: string }[]): Promise<(number | null)[]> {
    const lookups = columns.map(({ table, column }) => {
      const name = quoteName(column);
      return `(select min(${name}) from ${quoteName(table.name)} where account_id = ? and ${name} is not null)`;
    });
    const accountIds = columns.map(() => this.accountId);
    const [values] = await this.#all(`select ${lookups.join(', ')}`, accountIds);
    return values as (number | null)[];
  }

  async select<R extends Row>(table: Table<R>, refine: Refine): Promise<R[]> {
    const rows = await this.values(table, (query) => refine(query.select(this.knex.raw(selectionOf(table)))));
    return rows.map((values) => this.#adopt(table, values));
  }

  /** A page of any size. It is refused as soon as its rows, with all that are loaded after them, would crowd the heap. */
  async page<R extends Row>(table: Table<R>, limit: number, refine: Refine): Promise<R[]> {
    if (limit > this.batchSize) {
      const ids = await this.values(table, (query) => refine(query.select(`${table.name}.id`).limit(limit)));
      return this.pageWithIds(table, ids.flat() as number[]);
    }
    return this.select(table, (query) => refine(query.limit(limit)));
  }

  async pageWithIds<R extends Row>(table: Table<R>, ids: number[]): Promise<R[]> {
    if (ids.length > this.batchSize) this.#room = MAX_HELD_BYTES;
    await this.preload(table, ids);
    return ids.map((id) => this.loaded(table, id));
  }

  /** Runs a query that selects its own columns or sums. */
  values(table: Table, refine: Refine): Promise<SqlValue[][]> {
    const { sql, bindings } = this.#query(table, refine).toSQL();
    return this.#all(sql, bindings as SqlValue[]);
  }

  async count(table: Table, refine?: Refine): Promise<number> {
    const rows = await this.values(table, (query) => {
      query.count();
      refine?.(query);
    });
    return Number(rows[0]?.[0]);
  }

  /** How many rows have one of these values in the table's `tallyBy` column. It costs no query. */
  tally(table: Table, ...values: unknown[]): number {
    return values.reduce<number>((sum, value) => sum + this.counters.tally(table, value), 0);
  }

  /** Walks any number of rows, oldest first, in bounded memory: all loaded rows are forgotten between batches. */
  async *scan<R extends Row>(table: Table<R>, refine?: Refine, size = this.batchSize): AsyncGenerator<R[]> {
    const id = `${table.name}.id`;
    for (let lastId = 0; ;) {
      const rows = await this.select(table, (query) => {
        query.where(id, '>', lastId).orderBy(id).limit(size);
        refine?.(query);
      });
      if (rows.length > 0) yield rows;
      if (rows.length < size) return;
      lastId = rows[rows.length - 1]?.id ?? lastId;
      await this.forget();
    }
  }

  /** Writes what has changed, and lets go of the loaded rows. */
  async forget(): Promise<void> {
    await this.flush();
    this.#loaded.clear();
  }

  async flush(): Promise<void> {
    for (const [table, changes] of this.#changes) {
      this.#changes.delete(table);
      await changes.write(this.connection, table, this.accountId);
    }
  }

  #query(table: Table, refine?: Refine): Knex.QueryBuilder {
    const query = this.knex(table.name).where(`${table.name}.account_id`, this.accountId);
    refine?.(query);
    return query;
  }

  async #all(sql: string, values: readonly SqlValue[]): Promise<SqlValue[][]> {
    if (this.#changes.size > 0) await this.flush();
    return this.connection.all(sql, values);
  }

  async #load<R extends Row>(table: Table<R>, condition: string, values: readonly SqlValue[]): Promise<R[]> {
    const sql = `${selectFrom(table)} ${condition}`;
    return (await this.#all(sql, [this.accountId, ...values])).map((row) => this.#adopt(table, row));
  }

  async #loadByIds<R extends Row>(table: Table<R>, ids: number[]): Promise<R[]> {
    if (!this.connection.find)
      return this.#load(table, ids.length === 1 ? 'id = ?' : `id in ${placeholders(ids.length)}`, ids);
    return (await this.connection.find(table, this.accountId, ids)).map((row) => this.#adopt(table, row));
  }

  #adopt<R extends Row>(table: Table<R>, values: SqlValue[]): R {
    return ensure(this.#loadedOf(table), values[0] as number, () => {
      const row = table.decode(values);
      if (this.#room < Infinity && (this.#room -= weightOf(row)) < 0) throw new PageTooLargeError();
      return row;
    });
  }

  #loadedOf<R extends Row>(table: Table<R>): Map<number, R> {
    return ensure(this.#loaded, table, () => new Map<number, Row>()) as Map<number, R>;
  }

  #changesOf(table: Table): Changes {
    return ensure(this.#changes, table, () => new Changes());
  }
}
