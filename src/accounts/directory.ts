import type { Access } from '../store/driver.js';
import type { Refine } from '../store/records.js';
import type { Store } from '../store/store.js';
import type { SqlValue } from '../store/table.js';
import { AccountRows, SELECT, selectsFor } from './account-rows.js';
import { AccountTree } from './account-tree.js';
import { accounts, type Account } from './account.js';
import type { Books } from './books.js';
import { rootIdOf } from './client.js';
import { SharedWrites } from './shared-writes.js';

export { NoSuchAccountError } from './account-rows.js';

type Key = 'id' | 'api_id' | 'secret_digest' | 'public_key';

/**
 * Finds accounts and opens their books. A write first locks the account's row, which holds its clock and its
 * counters. That one lock is what rules out a double payment, a duplicate ID or an overused coupon.
 */
export class Directory {
  readonly #selects: Record<Access, string>;
  readonly #writes: SharedWrites;

  constructor(private readonly store: Store) {
    this.#selects = selectsFor(store.knex);
    this.#writes = new SharedWrites(store, this.#selects.write);
  }

  async find(key: Key, value: string | number): Promise<Account | undefined> {
    const [values] = await this.store.query(`${SELECT} where ${key} = ? and filling_since is null`, [value]);
    return values && accounts.decode(values);
  }

  /** Unlike `find`, it also gives an account that an import is still filling. */
  get(id: number): Promise<Account> {
    return this.read(id, ({ account }) => account);
  }

  async list(
    offset: number,
    limit: number,
    order: 'oldest' | 'newest' = 'oldest',
  ): Promise<{ results: Account[]; total: number }> {
    const direction = order === 'oldest' ? 'asc' : 'desc';
    const rows = await this.store.query(
      `${SELECT} where filling_since is null order by id ${direction} limit ? offset ?`,
      [limit, offset],
    );
    const [count] = await this.store.query('select count(*) from accounts where filling_since is null', []);
    return { results: rows.map((values) => accounts.decode(values)), total: Number(count?.[0]) };
  }

  async idsWhere(refine: Refine): Promise<number[]> {
    const query = this.store.knex('accounts').distinct('accounts.id');
    refine(query);
    const { sql, bindings } = query.toSQL();
    return (await this.store.query(sql, bindings as SqlValue[])).map(([id]) => id as number);
  }

  /** Adds an account and its first records in one transaction. */
  create(
    values: Omit<Account, 'id'>,
    fill: (books: Books, tree: AccountTree) => unknown,
    id?: number,
  ): Promise<Account> {
    return this.#transaction('write', undefined, async (rows) => {
      const tree = await AccountTree.create(rows, values, id);
      await fill(tree.own, tree);
      await tree.save();
      return tree.own.account;
    });
  }

  read<T>(id: number, work: (books: Books) => T | Promise<T>): Promise<T> {
    return this.#transaction('read', id, async (rows) => work(await rows.open(id)));
  }

  write<T>(id: number, work: (books: Books) => T | Promise<T>): Promise<T> {
    return this.#writes.run(id, work);
  }

  readTree<T>(account: Account, work: (tree: AccountTree) => T | Promise<T>): Promise<T> {
    return this.#transaction('read', undefined, async (rows) => work(await AccountTree.open(rows, account)));
  }

  writeTree<T>(account: Account, work: (tree: AccountTree) => T | Promise<T>): Promise<T> {
    return this.#transaction('write', rootIdOf(account), async (rows) => {
      const tree = await AccountTree.open(rows, account);
      const result = await work(tree);
      await tree.save();
      return result;
    });
  }

  #transaction<T>(access: Access, id: number | undefined, work: (rows: AccountRows) => Promise<T>): Promise<T> {
    const { store } = this;
    return store.transaction(
      access,
      (connection) => work(new AccountRows(store.knex, connection, this.#selects[access])),
      id,
    );
  }
}
