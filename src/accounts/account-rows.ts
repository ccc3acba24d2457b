import type { Knex } from 'knex';
import { placeholders, quoteName, type Access, type Connection } from '../store/driver.js';
import { UserError } from '../values/errors.js';
import { copyOf } from '../values/json.js';
import { fold, quote } from '../values/text.js';
import { accounts, type Account } from './account.js';
import { Books } from './books.js';
import { digestOf } from './keys.js';

/** A commit does not write these, which spares it their indexes. */
const FIXED_COLUMNS = [
  'id',
  'api_id',
  'secret_key',
  'secret_digest',
  'public_key',
  'origin',
  'parent_id',
  'root_id',
  'username',
];
const CHANGING_COLUMNS = accounts.columns.filter((name) => !FIXED_COLUMNS.includes(name));
const NEW_COLUMNS = accounts.columns.filter((name) => name !== 'id');

export const SELECT = `select ${accounts.columns.map(quoteName).join(', ')} from accounts`;
const INSERT = `insert into accounts (id, ${NEW_COLUMNS.map(quoteName).join(', ')}) values ${placeholders(accounts.columns.length)}`;
const UPDATE = `update accounts set ${CHANGING_COLUMNS.map((name) => `${quoteName(name)} = ?`).join(', ')} where id = ?`;

export class NoSuchAccountError extends UserError {
  constructor(id: number | string) {
    super(`There is no account with the client_id ${id}. GET /_emulator/accounts lists them.`, 404);
  }
}

export class UsernameTakenError extends UserError {
  constructor(username: string) {
    super(`The username ${quote(username)} belongs to another client on this server.`, 409);
  }
}

const DUPLICATE_CODES = ['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', 'ER_DUP_ENTRY'];

const ifDuplicate = (refusal: () => UserError) => (error: unknown) => {
  throw DUPLICATE_CODES.includes(String((error as { code?: unknown }).code)) ? refusal() : error;
};

/** The statements that read one account, with and without its lock. */
export const selectsFor = (knex: Knex): Record<Access, string> => ({
  read: `${SELECT} where id = ?`,
  write: knex('accounts').select(accounts.columns).where('id', 0).forUpdate().toSQL().sql,
});

/** The accounts table within one transaction. */
export class AccountRows {
  constructor(
    private readonly knex: Knex,
    private readonly connection: Connection,
    private readonly select: string,
  ) {}

  async open(id: number): Promise<Books> {
    const [values] = await this.connection.all(this.select, [id]);
    if (!values) throw new NoSuchAccountError(id);
    return new Books(this.knex, this.connection, accounts.decode(values));
  }

  /** @param id Without one, the database gives the next. */
  async insert(values: Omit<Account, 'id'>, id?: number): Promise<Books> {
    const account = { ...structuredClone(values), id: 0 };
    const chosen = `${id === undefined ? '' : 'client_id, '}api_id or secret_key`;
    const refusal = () => new UserError(`Another account has this ${chosen}. Choose others, or leave them out.`, 409);
    account.id = await this.connection
      .run(INSERT, [id ?? null, ...accounts.encode(account, NEW_COLUMNS)])
      .catch(ifDuplicate(refusal));
    return new Books(this.knex, this.connection, account);
  }

  async save(books: Books): Promise<void> {
    await books.flush();
    books.note('commits');
    await this.connection.write(UPDATE, [...accounts.encode(books.account, CHANGING_COLUMNS), books.account.id]);
  }

  /** The books as the next writer would find them after a save. They share no object with these. */
  async reopen(books: Books): Promise<Books> {
    await books.flush();
    books.note('commits');
    return new Books(this.knex, this.connection, copyOf(books.account));
  }

  async remove(id: number): Promise<void> {
    await this.connection.run('delete from accounts where id = ?', [id]);
  }

  /** A unique index guards the name. It holds a digest, which both databases compare alike. */
  async setUsername(account: Account, username: string | null): Promise<void> {
    if (username === account.username) return;
    const values = [username, username && digestOf(fold(username)), account.id];
    await this.connection
      .run('update accounts set username = ?, username_key = ? where id = ?', values)
      .catch(ifDuplicate(() => new UsernameTakenError(username ?? '')));
    account.username = username;
  }
}
