import type { Books } from '../accounts/books.js';
import {
  events,
  occurrences,
  recurringCharges,
  savedMethods,
  signatures,
  tokens,
  transactions,
} from '../billing/tables.js';
import type { Table } from '../store/table.js';
import { charges, checkouts, subscriptions } from '../subscriptions/tables.js';

type Group = { tables: Table[]; eventPrefix: string; checkoutsBy?: 'charge_id' | 'subscription_id' };

/** There is one set of books, so a group takes its legacy halves, their checkouts and its events with it. */
const GROUPS = {
  transactions: { tables: [transactions, signatures, charges], eventPrefix: 'transaction.', checkoutsBy: 'charge_id' },
  paymentMethods: { tables: [savedMethods, tokens], eventPrefix: 'payment_method.' },
  recurringCharges: {
    tables: [recurringCharges, occurrences, subscriptions],
    eventPrefix: 'recurring_charge.',
    checkoutsBy: 'subscription_id',
  },
} satisfies Record<string, Group>;

export type PurgeGroup = keyof typeof GROUPS;

export async function purge(books: Books, groups = Object.keys(GROUPS) as PurgeGroup[]): Promise<void> {
  for (const { tables, eventPrefix, checkoutsBy } of groups.map((group): Group => GROUPS[group])) {
    for (const table of tables) await books.removeWhere(table);
    await books.removeWhere(events, (query) => query.whereRaw('instr(type, ?) = 1', [eventPrefix]));
    if (checkoutsBy) await books.removeWhere(checkouts, (query) => query.whereNotNull(checkoutsBy));
  }
}
