// The checks on a snapshot that span rows: what the database's unique indexes and the code's `get` rely on.
import { subjectTable } from '../billing/events.js';
import { events, occurrences, recurringCharges, signatures, transactions } from '../billing/tables.js';
import type { Row, Table } from '../store/table.js';
import {
  charges,
  checkouts,
  couponUses,
  coupons,
  customers,
  gateways,
  plans,
  subscriptions,
} from '../subscriptions/tables.js';
import { ensure, groupBy } from '../values/collections.js';
import { idsOf, type RowsOf } from './snapshot-rules.js';

const LINKS: [from: Table, column: string, to: Table][] = [
  [subscriptions, 'recurring_charge_id', recurringCharges],
  [subscriptions, 'customer_id', customers],
  [subscriptions, 'gateway_id', gateways],
  [subscriptions, 'plan_id', plans],
  [charges, 'transaction_id', transactions],
  [charges, 'customer_id', customers],
  [checkouts, 'charge_id', charges],
  [checkouts, 'subscription_id', subscriptions],
  [couponUses, 'coupon_id', coupons],
  [recurringCharges, 'pending_occurrence_id', occurrences],
  [occurrences, 'recurring_charge_id', recurringCharges],
  [transactions, 'charge_id', transactions],
  [transactions, 'signature_id', signatures],
  [transactions, 'occurrence_id', occurrences],
];

const UNIQUE: [Table, string[]][] = [
  [coupons, ['code_key']],
  [subscriptions, ['recurring_charge_id']],
  [charges, ['transaction_id']],
  [checkouts, ['charge_id']],
  [checkouts, ['subscription_id']],
  [transactions, ['occurrence_id', 'attempt']],
];

const valueIn = (row: Row, column: string) =>
  (row as unknown as Record<string, string | number | null>)[column] ?? null;

/** Describes the first row that names a missing one or collides with another. */
export function findBrokenLink(rowsOf: RowsOf): string | undefined {
  const ids = new Map<Table, Set<unknown>>();
  const exists = (table: Table, id: unknown) => ensure(ids, table, () => idsOf(rowsOf(table))).has(id);

  for (const [table, links] of groupBy(LINKS, ([from]) => from)) {
    for (const row of rowsOf(table)) {
      for (const [, column, to] of links) {
        const id = valueIn(row, column);
        if (id !== null && !exists(to, id)) return `${table.name} ${row.id} has the ${column} ${id}, which is missing`;
      }
    }
  }
  for (const [table, columns] of UNIQUE) {
    const seen = new Set<string>();
    for (const row of rowsOf(table)) {
      const key = columns.map((column) => valueIn(row, column));
      if (seen.has(key.join())) return `${table.name} ${row.id} has the same ${columns.join(' and ')} as another`;
      if (!key.includes(null)) seen.add(key.join());
    }
  }
  for (const event of rowsOf(events)) {
    const { charge, ...state } = event.state;
    const table = subjectTable(event);
    // A transaction's events keep only a part of its row. The others keep it all.
    const isWhole = table === transactions ? exists(table, event.subject_id) : table.schema.safeParse(state).success;
    if (!isWhole) return `the subject of event ${event.id} is missing or malformed`;
  }
  return undefined;
}
