import type { Knex } from 'knex';
import type { Books } from '../../accounts/books.js';
import { occurrences, recurringCharges, transactions, type RecurringCharge } from '../../billing/tables.js';
import { BATCH_SIZE } from '../../store/counters.js';
import { chunksOf } from '../../values/collections.js';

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

/** Those that the daily run ended. One that is cancelled between two tries has an unpaid date too, but tries to spare. */
export async function outOfTriesAmong(books: Books, rows: RecurringCharge[]): Promise<Set<number>> {
  const unpaid = rows.filter(({ unpaid_date }) => unpaid_date !== null).map(({ id }) => id);
  const lastTries = (await books.findBy(occurrences, 'recurring_charge_id', unpaid)).filter((occurrence) => {
    const { unpaid_date, declines_allowed } = books.loaded(recurringCharges, occurrence.recurring_charge_id);
    return occurrence.due_date === unpaid_date && occurrence.attempts >= (declines_allowed ?? Infinity);
  });
  return new Set(lastTries.map(({ recurring_charge_id }) => recurring_charge_id));
}
