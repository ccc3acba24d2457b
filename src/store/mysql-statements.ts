// MySQL writes many rows with one statement far faster than with one each.
import { escape } from 'mysql2';
import { chunksOf, groupBy } from '../values/collections.js';
import { insertInto, quoteName } from './driver.js';
import type { Row, SqlValue, Table } from './table.js';

/** Far below the smallest default `max_allowed_packet`, even at three bytes a character. */
const MAX_STATEMENT_CHARACTERS = 100_000;

/** A `case` is searched from the top for every row. */
const MAX_UPDATED_ROWS = 250;

interface Literals {
  id: number;
  values: string[];
}

const literal = (value: SqlValue) => (typeof value === 'number' ? String(value) : escape(value));

/** The rows as SQL, in groups that fit into a statement. */
function* groupsOf(table: Table, rows: Row[], columns?: string[]): Generator<Literals[]> {
  let group: Literals[] = [];
  let size = 0;
  for (const row of rows) {
    const values = table.encode(row, columns).map(literal);
    group.push({ id: row.id, values });
    for (const value of values) size += value.length;
    if (size < MAX_STATEMENT_CHARACTERS) continue;
    yield group;
    [group, size] = [[], 0];
  }
  if (group.length > 0) yield group;
}

export function* inserts(table: Table, accountId: number, rows: Row[]): Generator<string> {
  for (const group of groupsOf(table, rows)) {
    yield `${insertInto(table)} ${group.map(({ values }) => `(${accountId},${values.join()})`).join()}`;
  }
}

/** The daily run gives most rows the same values, so each value is written once, with the rows that get it. */
function valueByRow(group: Literals[], index: number): string {
  const cases = [...groupBy(group, ({ values }) => values[index])];
  const [last] = cases.pop() ?? [];
  const others = cases.map(([value, rows]) => `when id in (${idsOf(rows)}) then ${value}`);
  return others.length === 0 ? `${last}` : `case ${others.join(' ')} else ${last} end`;
}

const idsOf = (group: Literals[]) => group.map(({ id }) => id).join();

export function* updates(table: Table, accountId: number, rows: Row[], columns: string[]): Generator<string> {
  for (const chunk of chunksOf(rows, MAX_UPDATED_ROWS)) {
    for (const group of groupsOf(table, chunk, columns)) {
      const assignments = columns.map((name, index) => `${quoteName(name)} = ${valueByRow(group, index)}`).join(', ');
      // A scan, which MySQL may prefer in a small table, would lock other accounts' rows.
      yield `update ${quoteName(table.name)} force index (primary) set ${assignments} where account_id = ${accountId} and id in (${idsOf(group)})`;
    }
  }
}
