import type { Account } from './account.js';
import { NoSuchAccountError, type AccountRows } from './account-rows.js';
import type { Books } from './books.js';
import { rootIdOf } from './client.js';

/**
 * An account that the control API made, and every client under it, for the length of one transaction. No other
 * account can be opened through it.
 *
 * The root is locked first and lists the rest, so two writers of a tree cannot deadlock, and no range of an index is
 * locked. Open every account before reading any records: MySQL shows a transaction what was there at its first read.
 */
export class AccountTree {
  readonly #opened: Map<number, Books>;

  private constructor(
    private readonly rows: AccountRows,
    readonly root: Books,
    /** The account that the tree was opened for. */
    readonly own: Books,
  ) {
    this.#opened = new Map([root, own].map((books) => [books.account.id, books]));
  }

  static async open(rows: AccountRows, account: Account): Promise<AccountTree> {
    const root = await rows.open(rootIdOf(account));
    const own = account.root_id === null ? root : await rows.open(account.id);
    // It may have been deleted since it was found, and its ID given to another.
    if (own.account.public_key !== account.public_key) throw new NoSuchAccountError(account.id);
    return new AccountTree(rows, root, own);
  }

  static async create(rows: AccountRows, values: Omit<Account, 'id'>, id?: number): Promise<AccountTree> {
    const root = await rows.insert(values, id);
    return new AccountTree(rows, root, root);
  }

  async find(id: number): Promise<Books | undefined> {
    return this.#opened.get(id) ?? (this.root.account.client_ids.includes(id) ? this.#open(id) : undefined);
  }

  /** Oldest first, so a parent comes before its clients. */
  async all(): Promise<Books[]> {
    const members = [this.root];
    for (const id of this.root.account.client_ids) members.push(await this.#open(id));
    return members;
  }

  /** Whether it is a client of `own`, or a client of a client. */
  async isBelowOwn({ account: { parent_id } }: Books): Promise<boolean> {
    if (parent_id === null) return false;
    return parent_id === this.own.account.id || this.isBelowOwn(await this.#open(parent_id));
  }

  /** Oldest first. */
  async belowOwn(): Promise<Books[]> {
    const below: Books[] = [];
    for (const books of await this.all()) if (await this.isBelowOwn(books)) below.push(books);
    return below;
  }

  async add(parent: Books, values: Omit<Account, 'id'>): Promise<Books> {
    const books = await this.rows.insert({ ...values, parent_id: parent.account.id, root_id: this.root.account.id });
    this.#opened.set(books.account.id, books);
    this.root.account.client_ids.push(books.account.id);
    return books;
  }

  /** Its records must be gone already, and its clients must go in the same transaction. */
  async remove({ account: { id } }: Books): Promise<void> {
    await this.rows.remove(id);
    this.#opened.delete(id);
    this.root.account.client_ids = this.root.account.client_ids.filter((other) => other !== id);
  }

  setUsername({ account }: Books, username: string | null): Promise<void> {
    return this.rows.setUsername(account, username);
  }

  async save(): Promise<void> {
    for (const books of this.#opened.values()) await this.rows.save(books);
  }

  async #open(id: number): Promise<Books> {
    const books = this.#opened.get(id) ?? (await this.rows.open(id));
    this.#opened.set(id, books);
    return books;
  }
}
