import { placeholders, quoteName, type Connection } from '../store/driver.js';
import type { Refine } from '../store/records.js';
import type { Store } from '../store/store.js';
import type { SqlValue } from '../store/table.js';
import { UserError } from '../values/errors.js';
import { accounts, type Account } from './account.js';
import { Books } from './books.js';

type Key = 'id' | 'api_id' | 'secret_digest' | 'public_key';

const FIXED_COLUMNS = ['id', 'api_id', 'secret_key', 'secret_digest', 'public_key', 'origin'];
const CHANGING_COLUMNS = accounts.columns.filter((name) => !FIXED_COLUMNS.includes(name));
const NEW_COLUMNS = accounts.columns.filter((name) => name !== 'id');

const SELECT = `select ${accounts.columns.map(quoteName).join(', ')} from accounts`;
const INSERT = `insert into accounts (${NEW_COLUMNS.map(quoteName).join(', ')}) values ${placeholders(NEW_COLUMNS.length)}`;
const UPDATE = `update accounts set ${CHANGING_COLUMNS.map((name) => `${quoteName(name)} = ?`).join(', ')} where id = ?`;

export class NoSuchAccountError extends UserError {
  constructor(id: number | string) {
    super(`There is no account with the client_id ${id}. GET /_emulator/accounts lists them.`, 404);
  }
}

const isDuplicate = (error: unknown) =>
  ['SQLITE_CONSTRAINT_UNIQUE', 'ER_DUP_ENTRY'].includes(String((error as { code?: unknown }).code));

/**
 * Finds accounts and opens their books. A write first locks the account's row, which holds its clock and its
 * counters. That one lock is what rules out a double payment, a duplicate ID or an overused coupon.
 */
export class Directory {
  readonly #selectForUpdate: string;

  constructor(private readonly store: Store) {
    this.#selectForUpdate = store.knex('accounts').select(accounts.columns).where('id', 0).forUpdate().toSQL().sql;
  }

  async find(key: Key, value: string | number): Promise<Account | undefined> {
    const [values] = await this.#rows(`${SELECT} where ${key} = ? and filling_since is null`, [value]);
    return values && accounts.decode(values);
  }

  async list(
    offset: number,
    limit: number,
    order: 'oldest' | 'newest' = 'oldest',
  ): Promise<{ results: Account[]; total: number }> {
    const direction = order === 'oldest' ? 'asc' : 'desc';
    const rows = await this.#rows(`${SELECT} where filling_since is null order by id ${direction} limit ? offset ?`, [
      limit,
      offset,
    ]);
    const [count] = await this.#rows('select count(*) from accounts where filling_since is null', []);
    return { results: rows.map((values) => accounts.decode(values)), total: Number(count?.[0]) };
  }

  async idsWhere(refine: Refine): Promise<number[]> {
    const query = this.store.knex('accounts').distinct('accounts.id');
    refine(query);
    const { sql, bindings } = query.toSQL();
    return (await this.#rows(sql, bindings as SqlValue[])).map(([id]) => id as number);
  }

  /** Adds an account and its first records in one transaction. */
  async create(values: Omit<Account, 'id'>, fill: (books: Books) => unknown): Promise<Account> {
    return this.store.transaction('write', async (connection) => {
      const account = { ...structuredClone(values), id: 0 };
      account.id = await connection.run(INSERT, accounts.encode(account, NEW_COLUMNS)).catch((error: unknown) => {
        if (!isDuplicate(error)) throw error;
        throw new UserError('Another account has this api_id or secret_key. Choose others, or leave them out.', 409);
      });
      await this.#commit(connection, account, fill);
      return account;
    });
  }

  read<T>(id: number, work: (books: Books) => T | Promise<T>): Promise<T> {
    return this.store.transaction('read', async (connection) => {
      const account = await this.#load(connection, `${SELECT} where id = ?`, id);
      return work(new Books(this.store.knex, connection, account));
    });
  }

  write<T>(id: number, work: (books: Books) => T | Promise<T>): Promise<T> {
    return this.#locked(id, (connection, account) => this.#commit(connection, account, work));
  }

  remove(id: number, removeRecords: (books: Books) => Promise<void>): Promise<void> {
    return this.#locked(id, async (connection, account) => {
      await this.#commit(connection, account, removeRecords);
      await connection.run('delete from accounts where id = ?', [id]);
    });
  }

  #locked<T>(id: number, work: (connection: Connection, account: Account) => Promise<T>): Promise<T> {
    const lockAndWork = async (connection: Connection) =>
      work(connection, await this.#load(connection, this.#selectForUpdate, id));
    return this.store.transaction('write', lockAndWork, id);
  }

  async #commit<T>(connection: Connection, account: Account, work: (books: Books) => T | Promise<T>): Promise<T> {
    const books = new Books(this.store.knex, connection, account);
    const result = await work(books);
    await books.flush();
    books.note('commits');
    await connection.run(UPDATE, [...accounts.encode(account, CHANGING_COLUMNS), account.id]);
    return result;
  }

  async #load(connection: Connection, sql: string, id: number): Promise<Account> {
    const [values] = await connection.all(sql, [id]);
    if (!values) throw new NoSuchAccountError(id);
    return accounts.decode(values);
  }

  #rows(sql: string, values: SqlValue[]): Promise<SqlValue[][]> {
    return this.store.transaction('read', (connection) => connection.all(sql, values));
  }
}
