// A part of migration 002: format 1's search keys ignore letter case, and format 2's ignore accents too.
import type { Knex } from 'knex';
import { withoutAccents } from '../src/values/text.js';

const BATCH_SIZE = 1000;

type Customer = Record<string, unknown>;

/** The customer's keys that change, with their new values. */
export const changedSearchKeys = (customer: Customer): Customer =>
  Object.fromEntries(
    Object.entries(customer).flatMap(([name, key]) =>
      name.endsWith('_key') && typeof key === 'string' && withoutAccents(key) !== key
        ? [[name, withoutAccents(key)]]
        : [],
    ),
  );

/** Doing it again changes nothing, so it can resume. */
export async function updateSearchKeys(knex: Knex): Promise<void> {
  for (const account_id of await knex('accounts').pluck<number[]>('id')) {
    for (let lastId = 0, isDone = false; !isDone;) {
      const batch = await knex('customers')
        .where({ account_id })
        .where('id', '>', lastId)
        .orderBy('id')
        .limit(BATCH_SIZE)
        .select<(Customer & { id: number })[]>();
      for (const customer of batch) {
        const changes = changedSearchKeys(customer);
        lastId = customer.id;
        if (Object.keys(changes).length > 0) await knex('customers').where({ account_id, id: lastId }).update(changes);
      }
      isDone = batch.length < BATCH_SIZE;
    }
  }
}
