// MySQL commits each change of schema by itself, so a kill can leave a migration half done. These steps skip what is
// there already, and the next start finishes the rest. Released migrations use them, so what they make is fixed.
import type { Knex } from 'knex';

const isSqlite = (knex: Knex) => (knex.client as { dialect: string }).dialect === 'sqlite3';

/** @param witness One of the columns that `define` adds. MySQL adds them all in one statement. */
export async function addColumns(
  knex: Knex,
  name: string,
  witness: string,
  define: (table: Knex.AlterTableBuilder) => void,
): Promise<void> {
  if (!(await knex.schema.hasColumn(name, witness))) await knex.schema.alterTable(name, define);
}

export async function addIndex(knex: Knex, name: string, columns: string[], kind: 'index' | 'unique'): Promise<void> {
  try {
    await knex.schema.alterTable(name, (table) => void table[kind](columns));
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'ER_DUP_KEYNAME') throw error;
  }
}

/** A table whose rows belong to an account. Its indexes are steps of their own. */
export async function addRecordTable(
  knex: Knex,
  name: string,
  define: (table: Knex.CreateTableBuilder) => void,
): Promise<void> {
  if (await knex.schema.hasTable(name)) return;
  await knex.schema.createTable(name, (table) => {
    if (!isSqlite(knex)) {
      table.engine('InnoDB');
      table.charset('utf8mb4');
      table.collate('utf8mb4_bin');
    }
    table.integer('account_id').notNullable();
    table.integer('id').notNullable();
    table.primary(['account_id', 'id']);
    define(table);
  });
}
