// What knex's own commands are given, through `knexfile.js`.
import type { Knex } from 'knex';
import { MIGRATOR_CONFIG } from '../store/migrate.js';
import { knexConfigFor } from '../store/store.js';
import { UserError } from '../values/errors.js';
import { withDatabase } from './local.js';
import { DEFAULT_DATABASE } from './options.js';

/** The demo account is made by the engine, under its locks, so the seed has no use for knex's connection. */
async function addDemo(database: string): Promise<void> {
  const { provideDemo } = await import('../runtime/account-lifecycle.js');
  const demo = await withDatabase(database, ({ runtime }) => provideDemo(runtime, true));
  if (!demo) throw new UserError('An account has the api_id "demo" with another secret_key, so nothing was seeded.');
}

export async function knexfile(): Promise<Knex.Config> {
  const database = process.env.RECEIVEPAY_DATABASE ?? DEFAULT_DATABASE;
  const seedSource: Knex.SeedSource<string> = {
    getSeeds: () => Promise.resolve(['demo']),
    getSeed: () => Promise.resolve({ seed: () => addDemo(database) }),
  };
  return { ...(await knexConfigFor(database)), migrations: MIGRATOR_CONFIG, seeds: { seedSource } };
}
