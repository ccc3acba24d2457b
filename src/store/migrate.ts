import type { Knex } from 'knex';
import { migrations } from '../../migrations/index.js';
import { UserError } from '../values/errors.js';
import type { Driver } from './driver.js';

const HISTORY_TABLE = 'receivepay_migrations';

/** Migrations are imported, not found on disk, so their stored names do not depend on how the package was built. */
const migrationSource: Knex.MigrationSource<keyof typeof migrations> = {
  getMigrations: () => Promise.resolve(Object.keys(migrations) as (keyof typeof migrations)[]),
  getMigrationName: (name) => name,
  getMigration: (name) =>
    Promise.resolve({
      up: migrations[name],
      down: () => Promise.reject(new Error('Migrations only go forward.')),
    }),
};

export const MIGRATOR_CONFIG: Knex.MigratorConfig = { tableName: HISTORY_TABLE, migrationSource };

/** Brings the tables up to date. The caller holds a lock that keeps other servers out. */
export async function migrate({ knex, location }: Driver): Promise<void> {
  if (await knex.schema.hasTable(HISTORY_TABLE)) {
    const applied = await knex(HISTORY_TABLE).pluck<string[]>('name');
    const unknown = applied.find((name) => !Object.hasOwn(migrations, name));
    if (unknown) {
      throw new UserError(
        `The database ${location} was written by a newer release of receivepay-emulator (migration ${unknown}). Upgrade, or use another database.`,
      );
    }
    if (applied.length === Object.keys(migrations).length) return;
    // knex's own lock is a row, which a killed process leaves behind.
    await knex.migrate.forceFreeMigrationsLock(MIGRATOR_CONFIG);
  }
  await knex.migrate.latest(MIGRATOR_CONFIG);
}
