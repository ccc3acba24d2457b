import type { Knex } from 'knex';
import { addColumns } from './steps.js';

export async function up(knex: Knex): Promise<void> {
  await addColumns(knex, 'gateways', 'currency', (table) => {
    table.string('mode', 255).nullable();
    table.string('currency', 255).nullable();
  });
  await addColumns(knex, 'accounts', 'timezone', (table) => {
    table.string('timezone', 255).notNullable().defaultTo('UTC');
  });
}
