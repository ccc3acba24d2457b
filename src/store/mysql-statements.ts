// MySQL writes many rows with one statement far faster than with one each.
import { escape } from 'mysql2';
import { groupBy } from '../values/collections.js';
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

/** Between single quotes, only these mean anything. `escape` would also mark each double quote of the JSON, slowly. */
const needsEscaping = (text: string) => text.includes("'") || text.includes('\\');

function literal(value: SqlValue): string {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && !needsEscaping(value) ? `'${value}'` : escape(value);
}

export function* inserts(table: Table, accountId: number, rows: Row[]): Generator<string> {
  let tuples = '';
  for (const [index, row] of rows.entries()) {
    tuples += `${tuples && ','}(${accountId}`;
    for (const value of table.encode(row)) tuples += `,${literal(value)}`;
    tuples += ')';
    if (tuples.length < MAX_STATEMENT_CHARACTERS && index < rows.length - 1) continue;
    yield `${insertInto(table)} ${tuples}`;
    tuples = '';
  }
}

/** The rows' new values as SQL, in groups that fit into a statement. */
function* groupsOf(table: Table, rows: Row[], columns: string[]): Generator<Literals[]> {
  let group: Literals[] = [];
  let size = 0;
  for (const row of rows) {
    const values = table.encode(row, columns).map(literal);
    group.push({ id: row.id, values });
    for (const value of values) size += value.length;
    if (size < MAX_STATEMENT_CHARACTERS && group.length < MAX_UPDATED_ROWS) continue;
    yield group;
    [group, size] = [[], 0];
  }
  if (group.length > 0) yield group;
}

const idsOf = (group: Literals[]) => group.map(({ id }) => id).join();

/** The daily run gives most rows the same values, so each value is written once, with the rows that get it. */
function valueByRow(group: Literals[], index: number): string {
  const cases = [...groupBy(group, ({ values }) => values[index])];
  const [last] = cases.pop() ?? [];
  const others = cases.map(([value, rows]) => `when id in (${idsOf(rows)}) then ${value}`);
  return others.length === 0 ? `${last}` : `case ${others.join(' ')} else ${last} end`;
}

export function* updates(table: Table, accountId: number, rows: Row[], columns: string[]): Generator<string> {
  for (const group of groupsOf(table, rows, columns)) {
    const assignments = columns.map((name, index) => `${quoteName(name)} = ${valueByRow(group, index)}`).join(', ');
    // A scan, which MySQL may prefer in a small table, would lock other accounts' rows.
    yield `update ${quoteName(table.name)} force index (primary) set ${assignments} where account_id = ${accountId} and id in (${idsOf(group)})`;
  }
}
