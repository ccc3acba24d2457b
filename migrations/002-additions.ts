import type { Knex } from 'knex';
import { TABLE_NAMES } from './001-tables.js';
import { compareTextExactly } from './exact-text.js';
import { updateSearchKeys } from './search-keys.js';
import { addColumns, addIndex, addRecordTable, isSqlite } from './steps.js';
import { tallyWidestRows } from './widest-rows.js';

export async function up(knex: Knex): Promise<void> {
  if (!isSqlite(knex)) await compareTextExactly(knex, TABLE_NAMES);

  await addColumns(knex, 'gateways', 'currency', (table) => {
    table.string('mode', 255).nullable();
    table.string('currency', 255).nullable();
  });
  await addColumns(knex, 'accounts', 'timezone', (table) => {
    table.string('timezone', 255).notNullable().defaultTo('UTC');
  });
  await addColumns(knex, 'accounts', 'username_key', (table) => {
    table.string('client_type', 64).notNullable().defaultTo('end_user');
    table.text('contact', 'longtext');
    table.integer('parent_id');
    table.integer('root_id');
    table.text('client_ids', 'longtext');
    table.boolean('suspended').notNullable().defaultTo(false);
    table.boolean('deleted').notNullable().defaultTo(false);
    table.string('username', 255);
    table.string('username_key', 64);
  });
  // MySQL allows a text column no default.
  await knex('accounts').whereNull('contact').update({ contact: '{}', client_ids: '[]' });
  await addIndex(knex, 'accounts', ['username_key'], 'unique');

  await addColumns(knex, 'transactions', 'signature_id', (table) => {
    table.bigInteger('gratuity').nullable();
    table.integer('signature_id').nullable();
  });
  await addRecordTable(knex, 'signatures', (table) => {
    table.string('mime_type', 255).notNullable();
    table.text('data', 'longtext').notNullable();
  });
  await addColumns(knex, 'accounts', 'last_event_at', (table) => void table.bigInteger('last_event_at').nullable());
  await knex('accounts').update({
    last_event_at: knex('events').max('created').where('events.account_id', knex.ref('accounts.id')),
  });

  await addRecordTable(knex, 'imports', (table) => {
    table.integer('read_on').notNullable();
    table.integer('shift_minutes').notNullable();
    table.integer('left_out').notNullable();
    table.string('fingerprint', 255).notNullable();
    table.text('doubts', 'longtext').notNullable();
  });

  await addColumns(knex, 'requests', 'ignored', (table) => {
    table.string('source', 64).notNullable().defaultTo('client');
    table.text('ignored', 'longtext').nullable();
  });

  await addColumns(knex, 'charges', 'made_on', (table) => void table.integer('made_on').nullable());
  await addColumns(knex, 'subscriptions', 'profile', (table) => void table.text('profile').nullable());
  await addRecordTable(knex, 'checkouts', (table) => {
    table.bigInteger('created').notNullable();
    table.string('nonce', 32).notNullable();
    table.string('status', 32).notNullable();
    table.integer('charge_id').nullable();
    table.integer('subscription_id').nullable();
    table.bigInteger('amount').notNullable();
    table.text('return_url').notNullable();
    table.text('cancel_url').notNullable();
  });
  await addIndex(knex, 'checkouts', ['account_id', 'subscription_id'], 'index');

  await addColumns(knex, 'accounts', 'clock_epoch', (table) => {
    table.integer('deliveries_at_once').notNullable().defaultTo(1);
    table.integer('delivery_delay_ms').notNullable().defaultTo(100);
    table.integer('delivery_timeout_ms').notNullable().defaultTo(5_000);
    table.text('pauses').nullable();
    table.integer('clock_epoch').notNullable().defaultTo(0);
  });

  await updateSearchKeys(knex);
  await tallyWidestRows(knex);
}
