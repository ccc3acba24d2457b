// How the lists of subscriptions, charges and customers are searched.
import type { Knex } from 'knex';
import { z } from 'zod';
import { MAX_INTEGER, type Table } from '../../store/table.js';
import { MAX_TEXT_LENGTH, searchKey } from '../../values/text.js';
import { numberOrDigits } from '../fields.js';

const CUSTOMER_COLUMNS = ['first_name', 'last_name', 'email', 'company', 'internal_id'].map(
  (name) => `customers.${name}_key`,
);

export const searchWords = z.string().trim().max(MAX_TEXT_LENGTH).describe('Words that must all match').optional();
export const customerId = numberOrDigits(1, MAX_INTEGER).optional();

/** Each word must be a part of the joined customer's details, or meet one of the conditions that `orElse` adds. */
export function matchWords(
  query: Knex.QueryBuilder,
  search: string,
  orElse: (either: Knex.QueryBuilder, word: string) => unknown,
): void {
  for (const word of search.split(/\s+/)) {
    query.where((either) => {
      // `instr` has no wildcards to escape.
      for (const column of CUSTOMER_COLUMNS) either.orWhereRaw('instr(??, ?) > 0', [column, searchKey(word)]);
      orElse(either, word);
    });
  }
}

/** For a row with no customer. SQLite lowers only ASCII letters. */
export function orMatchPayer(either: Knex.QueryBuilder, { name }: Table, word: string): void {
  for (const path of ['$.name', '$.email']) {
    const sql = 'customers.id is null and instr(lower(json_extract(??, ?)), lower(?)) > 0';
    either.orWhereRaw(`(${sql})`, [`${name}.method`, path, word]);
  }
}
