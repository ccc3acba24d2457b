import type { Knex } from 'knex';
import type { Row, SqlValue, Table } from './table.js';

/** One connection, inside a transaction. Rows come as arrays of values. */
export interface Connection {
  all(sql: string, values?: readonly SqlValue[]): Promise<SqlValue[][]>;
  /** Resolves to the ID that the database gave a new row, if it gave one. */
  run(sql: string, values?: readonly SqlValue[]): Promise<number>;
  insert(table: Table, accountId: number, rows: Row[]): Promise<void>;
  update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void>;
}

export type Access = 'read' | 'write';

/**
 * What differs between the databases. knex connects, migrates and builds the SQL; a driver runs it, because
 * knex would prepare every statement anew.
 */
export interface Driver {
  readonly knex: Knex;
  /** For messages. It holds no password. */
  readonly location: string;
  /** @param lockedAccount The account whose row the work will lock. */
  transaction<T>(access: Access, work: (connection: Connection) => Promise<T>, lockedAccount?: number): Promise<T>;
  /** Takes a lock that other servers see, if it is free. The database frees it when this process dies. */
  tryLock(name: string): Promise<boolean>;
  unlock(name: string): Promise<void>;
  close(): Promise<void>;
}

/** The database cannot be reached or written just now. The same call may work later. */
export class StoreUnavailableError extends Error {}

export const quoteName = (name: string): string => `\`${name}\``;

export const insertInto = (table: Table): string =>
  `insert into ${quoteName(table.name)} (account_id, ${table.columns.map(quoteName).join(', ')}) values`;

export const updateOne = (table: Table, columns: string[]): string =>
  `update ${quoteName(table.name)} set ${columns.map((name) => `${quoteName(name)} = ?`).join(', ')} where account_id = ? and id = ?`;

export const placeholders = (count: number): string => `(${Array<string>(count).fill('?').join(', ')})`;
