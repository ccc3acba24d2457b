import type { Knex } from 'knex';
import { ensure } from '../values/collections.js';
import type { Row, SqlValue, Table } from './table.js';

/** One connection, inside a transaction. Rows come as arrays of values. */
export interface Connection {
  all(sql: string, values?: readonly SqlValue[]): Promise<SqlValue[][]>;
  /** Rows by ID, with all their columns. A connection has this if it can do better than one query for each caller. */
  find?(table: Table, accountId: number, ids: readonly number[]): Promise<SqlValue[][]>;
  /** Resolves to the ID that the database gave a new row, if it gave one. */
  run(sql: string, values?: readonly SqlValue[]): Promise<number>;
  /** Like `insert` and `update`, it may wait for the next query or the commit, and fail there. */
  write(sql: string, values: readonly SqlValue[]): Promise<void>;
  insert(table: Table, accountId: number, rows: Row[]): Promise<void>;
  update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void>;
  /** The same transaction, for several writers of one account. A connection has this if it can save them round trips. */
  share?(): Connection;
}

export type Access = 'read' | 'write';

/**
 * What differs between the databases. knex migrates and builds the SQL; a driver runs it, because
 * knex would prepare every statement anew.
 */
export interface Driver {
  readonly knex: Knex;
  /** For messages. It holds no password. */
  readonly location: string;
  /** @param accountId The account that the work reads, or whose row it will lock. */
  transaction<T>(access: Access, work: (connection: Connection) => Promise<T>, accountId?: number): Promise<T>;
  /** One statement that only reads. Callers who ask the same at the same time may be given the same arrays. */
  query(sql: string, values: readonly SqlValue[]): Promise<SqlValue[][]>;
  /** Takes a lock that other servers see, if it is free. The database frees it when this process dies. */
  tryLock(name: string): Promise<boolean>;
  unlock(name: string): Promise<void>;
  close(): Promise<void>;
}

/** The database cannot be reached or written just now. The same call may work later. */
export class StoreUnavailableError extends Error {}

export const quoteName = (name: string): string => `\`${name}\``;

const selects = new Map<Table, string>();

/** The start of a query for one account's rows. A condition follows. */
export const selectFrom = (table: Table): string =>
  ensure(
    selects,
    table,
    () => `select ${table.columns.map(quoteName).join(', ')} from ${quoteName(table.name)} where account_id = ? and`,
  );

export const insertInto = (table: Table): string =>
  `insert into ${quoteName(table.name)} (account_id, ${table.columns.map(quoteName).join(', ')}) values`;

export const placeholders = (count: number): string => `(${Array<string>(count).fill('?').join(', ')})`;
