// MySQL commits each change of schema by itself, so a kill can leave a migration half done. These steps skip what is
// there already, and the next start finishes the rest. Released migrations use them, so what they make is fixed.
import type { Knex } from 'knex';
import { exactCollation } from './exact-text.js';

export const isSqlite = (knex: Knex): boolean => (knex.client as Knex.Client).dialect === 'sqlite3';

const ALREADY_THERE = ['ER_TABLE_EXISTS_ERROR', 'ER_DUP_FIELDNAME', 'ER_DUP_KEYNAME'];

/** Looking first is not enough: MySQL goes on with a killed client's statement, and may finish it after the look. */
export async function unlessDone(statement: PromiseLike<unknown>): Promise<void> {
  try {
    await statement;
  } catch (error) {
    if (!ALREADY_THERE.includes(String((error as { code?: unknown }).code))) throw error;
  }
}

/** @param witness One of the columns that `define` adds. MySQL adds them all in one statement. */
export async function addColumns(
  knex: Knex,
  name: string,
  witness: string,
  define: (table: Knex.AlterTableBuilder) => void,
): Promise<void> {
  if (!(await knex.schema.hasColumn(name, witness))) await unlessDone(knex.schema.alterTable(name, define));
}

export async function addIndex(knex: Knex, name: string, columns: string[], kind: 'index' | 'unique'): Promise<void> {
  await unlessDone(knex.schema.alterTable(name, (table) => void table[kind](columns)));
}

/** A table whose rows belong to an account. Its indexes are steps of their own. */
export async function addRecordTable(
  knex: Knex,
  name: string,
  define: (table: Knex.CreateTableBuilder) => void,
): Promise<void> {
  if (await knex.schema.hasTable(name)) return;
  const collation = isSqlite(knex) ? undefined : await exactCollation(knex);
  const creation = knex.schema.createTable(name, (table) => {
    if (collation) {
      table.engine('InnoDB');
      table.charset('utf8mb4');
      table.collate(collation);
    }
    table.integer('account_id').notNullable();
    table.integer('id').notNullable();
    table.primary(['account_id', 'id']);
    define(table);
  });
  await unlessDone(creation);
}
