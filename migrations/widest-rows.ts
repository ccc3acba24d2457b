// A part of migration 002: format 2 tallies the size of each table's widest row, by which it sizes its batches.
import type { Knex } from 'knex';

const NARROW_BYTES = 8192;

/** The columns of format 1 that a request can make large. */
const WIDE_COLUMNS = {
  recurring_charges: ['data'],
  transactions: ['data'],
  events: ['state'],
  tokens: ['shown', 'form_data'],
  email_templates: ['email_body'],
  deliveries: ['payload'],
};

/** Doing it again changes nothing, so it can resume. */
export async function tallyWidestRows(knex: Knex): Promise<void> {
  for (const [table, columns] of Object.entries(WIDE_COLUMNS)) {
    const size = columns.map((name) => `coalesce(octet_length(\`${name}\`), 0)`).join(' + ');
    const wide = await knex(table)
      .select<{ account_id: number; widest: number }[]>('account_id', knex.raw(`max(${size}) as widest`))
      .whereRaw(`${size} > ?`, [NARROW_BYTES])
      .groupBy('account_id');
    for (const { account_id: id, widest } of wide) {
      for (const stored of await knex('accounts').where({ id }).pluck<string[]>('tallies')) {
        const tallies = { ...(JSON.parse(stored) as object), [`${table}:widest`]: Number(widest) };
        await knex('accounts')
          .where({ id })
          .update({ tallies: JSON.stringify(tallies) });
      }
    }
  }
}
