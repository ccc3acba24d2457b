// The legacy API's lists: their filters, sorts and totals.
import type { Knex } from 'knex';
import type { Books } from '../accounts/books.js';
import { recurringCharges, transactions } from '../billing/tables.js';
import { isEmpty } from '../values/collections.js';
import type { Day } from '../values/day.js';
import type { Instant } from '../values/instant.js';
import type { Cents } from '../values/money.js';
import { failedRepeatIds } from './charge-type.js';
import type { CustomerDetails } from './customers.js';
import { search, type Condition, type Page, type Paging } from './list-query.js';
import {
  CUSTOMER_FIELDS,
  charges,
  customers,
  subscriptions,
  type Charge,
  type Customer,
  type Subscription,
} from './tables.js';

const NAME_SORTS = { customer_first_name: 'customers.first_name_key', customer_last_name: 'customers.last_name_key' };

export interface SubscriptionFilters {
  active: boolean;
  id?: number;
  gateway_id?: number;
  customer_id?: number;
  plan_id?: number;
  amount?: Cents;
  customer_last_name?: string;
  customer_internal_id?: string;
  created_from?: Day;
  created_through?: Day;
}

export const searchSubscriptions = (
  books: Books,
  { active, ...filters }: SubscriptionFilters,
  paging: Paging,
): Promise<Page<Subscription>> =>
  search(books, paging, {
    table: subscriptions,
    conditions: [
      ['subscriptions.active', '=', Number(active)],
      ['subscriptions.id', '=', filters.id],
      ['subscriptions.gateway_id', '=', filters.gateway_id],
      ['subscriptions.customer_id', '=', filters.customer_id],
      ['subscriptions.plan_id', 'refers to', filters.plan_id],
      ['subscriptions.created_on', '>=', filters.created_from],
      ['subscriptions.created_on', '<=', filters.created_through],
      ['recurring_charges.amount', '=', filters.amount],
      ['customers.last_name_key', 'same text', filters.customer_last_name],
      ['customers.internal_id_key', 'same text', filters.customer_internal_id],
    ],
    sorts: { date: 'subscriptions.created_on', amount: 'recurring_charges.amount', ...NAME_SORTS },
    joins: [
      [customers, 'subscriptions.customer_id'],
      [recurringCharges, 'subscriptions.recurring_charge_id'],
    ],
    knownTotal: isEmpty(filters) ? books.tally(subscriptions, active) : undefined,
    everyRecord: books.tally(subscriptions, true, false),
  });

export interface CustomerFilters extends CustomerDetails {
  deleted: boolean;
  id?: number;
  customer_id?: number;
  plan_id?: number;
  active_recurring?: boolean;
}

const MATCHED_IN_PART = ['first_name', 'last_name', 'company', 'city', 'phone', 'email'];

export function searchCustomers(
  books: Books,
  { deleted, ...filters }: CustomerFilters,
  paging: Paging,
): Promise<Page<Customer>> {
  const { plan_id, active_recurring } = filters;
  const subscribed = (where: object) => (query: Knex.QueryBuilder) =>
    query
      .from(subscriptions.name)
      .whereRaw('subscriptions.account_id = customers.account_id and subscriptions.customer_id = customers.id')
      .where({ active: 1, ...where });
  return search(books, paging, {
    table: customers,
    conditions: [
      ['customers.deleted', '=', Number(deleted)],
      ['customers.id', '=', filters.id],
      ['customers.id', '=', filters.customer_id],
      ...CUSTOMER_FIELDS.map((name): Condition => [
        `${name}_key`,
        MATCHED_IN_PART.includes(name) ? 'contains' : 'same text',
        filters[name],
      ]),
    ],
    also: (query) => {
      if (plan_id !== undefined) query.whereExists(subscribed({ plan_id: plan_id || null }));
      if (active_recurring !== undefined) query[active_recurring ? 'whereExists' : 'whereNotExists'](subscribed({}));
    },
    sorts: { last_name: 'customers.last_name_key', first_name: 'customers.first_name_key', date: 'customers.created' },
    knownTotal: isEmpty(filters) ? books.tally(customers, deleted) : undefined,
    everyRecord: books.tally(customers, true, false),
  });
}

export interface ChargeFilters {
  id?: number;
  gateway_id?: number;
  customer_id?: number;
  recurring_id?: number;
  recurring_only?: boolean;
  amount?: Cents;
  status?: Charge['status'] | 'failed_repeat';
  card_last_four?: string;
  customer_last_name?: string;
  customer_internal_id?: string;
  created_from?: Instant;
  created_through?: Instant;
}

export async function searchCharges(books: Books, filters: ChargeFilters, paging: Paging): Promise<Page<Charge>> {
  const ids = filters.status === 'failed_repeat' ? await failedRepeatIds(books) : undefined;
  const everyRecord = books.tally(charges, 'ok', 'failed', 'refunded');
  return search(books, paging, {
    table: charges,
    conditions: [
      ['charges.id', '=', filters.id],
      ['charges.gateway_id', '=', filters.gateway_id],
      ['charges.customer_id', 'refers to', filters.customer_id],
      ['charges.subscription_id', 'refers to', filters.recurring_id],
      ['charges.subscription_id', '>=', filters.recurring_only ? 1 : undefined],
      ['charges.status', '=', ids ? 'failed' : filters.status],
      ['charges.card_last_four', '=', filters.card_last_four],
      ['charges.created', '>=', filters.created_from],
      ['charges.created', '<=', filters.created_through],
      ['transactions.amount', '=', filters.amount],
      ['customers.last_name_key', 'contains', filters.customer_last_name],
      ['customers.internal_id_key', 'same text', filters.customer_internal_id],
    ],
    // Written out, since there may be more IDs than a statement has parameters.
    also: (query) => ids && query.whereRaw(`charges.id in (${[0, ...ids].join()})`),
    sorts: { date: 'charges.created', amount: 'transactions.amount', ...NAME_SORTS },
    joins: [
      [customers, 'charges.customer_id'],
      [transactions, 'charges.transaction_id'],
    ],
    knownTotal: isEmpty(filters) ? everyRecord : undefined,
    everyRecord,
  });
}
