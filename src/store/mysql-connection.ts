import { format, type ResultSetHeader } from 'mysql2';
import type { Connection } from './driver.js';
import type { Session } from './mysql-pool.js';
import { SharedWrite } from './mysql-shared-write.js';
import { inserts, updates } from './mysql-statements.js';
import type { Row, SqlValue, Table } from './table.js';

/** Less than this is not worth a round trip of its own. */
const SEND_AT_CHARACTERS = 20_000;

/**
 * A write transaction. A statement whose answer nobody needs travels with the next query or the commit, which then
 * reports its failure. A large one leaves at once, so that the server stores it while the next is being made.
 */
export class MysqlConnection implements Connection {
  #unsent = ['start transaction'];
  #unsentCharacters = 0;
  /** Once rejected it stays so, because nothing may be committed without the statements that were lost. */
  #sent: Promise<unknown[]> = Promise.resolve([]);

  constructor(private readonly session: Session) {}

  async all(sql: string, values: readonly SqlValue[] = []): Promise<SqlValue[][]> {
    this.#unsent.push(format(sql, [...values]));
    return (await this.#send()).at(-1) as SqlValue[][];
  }

  /** It travels alone, so that a caller who catches its error has lost nothing else. */
  async run(sql: string, values: readonly SqlValue[] = []): Promise<number> {
    await this.#send();
    const [result] = await this.session.send([format(sql, [...values])]);
    return (result as ResultSetHeader).insertId;
  }

  write(sql: string, values: readonly SqlValue[]): Promise<void> {
    return this.#post([format(sql, [...values])]);
  }

  insert(table: Table, accountId: number, rows: Row[]): Promise<void> {
    return this.#post(inserts(table, accountId, rows));
  }

  update(table: Table, accountId: number, rows: Row[], columns: string[]): Promise<void> {
    return this.#post(updates(table, accountId, rows, columns));
  }

  share(): Connection {
    return new SharedWrite(this);
  }

  async commit(): Promise<void> {
    await this.all('commit');
  }

  /** Resolves when nothing is on its way, whatever became of it. */
  async idle(): Promise<void> {
    await this.#sent.catch(() => undefined);
  }

  async #post(statements: Iterable<string>): Promise<void> {
    for (const sql of statements) {
      this.#unsent.push(sql);
      this.#unsentCharacters += sql.length;
      if (this.#unsentCharacters < SEND_AT_CHARACTERS) continue;
      await this.#sent;
      this.#send().catch(() => undefined);
      // Lets it leave before the next statement is made.
      await Promise.resolve();
    }
  }

  #send(): Promise<unknown[]> {
    const statements = this.#unsent;
    [this.#unsent, this.#unsentCharacters] = [[], 0];
    if (statements.length > 0) this.#sent = this.#sent.then(() => this.session.send(statements));
    return this.#sent;
  }
}
