// A part of migration 002. Under format 1's collation, MySQL takes "abc " for "abc" in a comparison, a sort and a
// unique key. SQLite does not.
import type { Knex } from 'knex';

const PADDED = 'utf8mb4_bin';
/** MariaDB's, and that of MySQL 8.0.17 and later. */
const EXACT = ['utf8mb4_nopad_bin', 'utf8mb4_0900_bin'];

/** A server that has no exact collation keeps the padded one. */
export async function exactCollation(knex: Knex): Promise<string> {
  const [found] = await knex('information_schema.collations')
    .whereIn('collation_name', EXACT)
    .orderBy('collation_name', 'desc')
    .select<{ name: string }[]>('collation_name as name');
  return found?.name ?? PADDED;
}

/** Text that was distinct stays so, and tables that are done are skipped, so it can resume. */
export async function compareTextExactly(knex: Knex, tables: string[]): Promise<void> {
  const collation = await exactCollation(knex);
  const padded = await knex('information_schema.tables')
    .where('table_schema', knex.raw('database()'))
    .whereIn('table_name', tables)
    .whereNot('table_collation', collation)
    .select<{ name: string }[]>('table_name as name');
  for (const { name } of padded) {
    await knex.raw(`alter table ?? convert to character set utf8mb4 collate ${collation}`, [name]);
  }
}
