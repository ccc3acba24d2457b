import type { Knex } from 'knex';
import type { Books } from '../../../accounts/books.js';
import { recurringCharges, transactions } from '../../../billing/tables.js';
import { BATCH_SIZE } from '../../../store/records.js';
import { chunksOf } from '../../../values/collections.js';

const LAST_ATTEMPT_FAILED = `'FAILED' = (
  select attempts.status from occurrences
  cross join transactions as attempts
  where occurrences.account_id = recurring_charges.account_id and occurrences.recurring_charge_id = recurring_charges.id
    and attempts.account_id = occurrences.account_id and attempts.occurrence_id = occurrences.id
  order by attempts.id desc limit 1)`;

/** Narrows a query of recurring charges. Few ever had a decline, so only their histories are read. */
export const whereLastPaymentFailed = (books: Books, query: Knex.QueryBuilder): Knex.QueryBuilder =>
  query
    .whereIn('recurring_charges.id', (declined) => {
      declined
        .select('recurring_charge_id')
        .from(transactions.name)
        .where({ account_id: books.account.id, status: 'FAILED' });
    })
    .whereRaw(LAST_ATTEMPT_FAILED);

/** Those of the recurring charges whose latest attempt to collect was declined. */
export async function failingAmong(books: Books, ids: number[]): Promise<Set<unknown>> {
  const failing = [];
  for (const chunk of chunksOf(ids, BATCH_SIZE)) {
    const among = (query: Knex.QueryBuilder) => query.select('id').whereIn('id', chunk).whereRaw(LAST_ATTEMPT_FAILED);
    failing.push(...(await books.values(recurringCharges, among)).flat());
  }
  return new Set(failing);
}
