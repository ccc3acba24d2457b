import type { Books } from '../../accounts/books.js';
import { recurringCharges, transactions } from '../../billing/tables.js';
import { formatDay, type Day } from '../../values/day.js';
import { formatLocal, startOfDay } from '../../values/instant.js';
import { formatMoney } from '../../values/money.js';
import { cardLastFourOf, nextChargeDateOf } from '../subscription.js';
import { CUSTOMER_FIELDS, plans, type Action, type Charge, type Customer, type Subscription } from '../tables.js';
import type { Variable } from './template.js';

const CUSTOMER = ['id', ...CUSTOMER_FIELDS] as const;
const CHARGE = ['amount', 'date', 'charge_id', 'card_last_four'] as const;
const SUBSCRIPTION = [
  'amount',
  'date',
  'recurring_id',
  'start_date',
  'end_date',
  'expiry_date',
  'next_charge_date',
  'card_last_four',
  'plan_id',
  'plan_name',
] as const;

/** The variables that a trigger can have, in lower case. */
export function variableNamesFor(action: Action): string[] {
  const hasCharge = ['charge', 'new_recurring', 'recurring_charge'].includes(action);
  const hasSubscription = action.includes('recurring');
  const names = [...(hasCharge ? CHARGE : []), ...(hasSubscription ? SUBSCRIPTION : [])];
  return [...new Set(names), ...CUSTOMER.map((name) => `customer_${name}`)];
}

function ofSubscription(books: Books, subscription: Subscription): Record<(typeof SUBSCRIPTION)[number], Variable> {
  const recurringCharge = books.loaded(recurringCharges, subscription.recurring_charge_id);
  const date = (day: Day) => ({ text: formatDay(day), instant: startOfDay(day, books.account.time_zone) });
  return {
    amount: formatMoney(recurringCharge.amount),
    date: date(subscription.created_on),
    recurring_id: String(subscription.id),
    start_date: date(subscription.start_date),
    end_date: date(subscription.end_date),
    expiry_date: date(subscription.end_date),
    next_charge_date: date(nextChargeDateOf(subscription, recurringCharge)),
    card_last_four: cardLastFourOf(subscription, recurringCharge),
    plan_id: String(subscription.plan_id ?? ''),
    plan_name: books.loadedIfAny(plans, subscription.plan_id)?.name ?? '',
  };
}

const ofCharge = (books: Books, charge: Charge): Record<(typeof CHARGE)[number], Variable> => ({
  amount: formatMoney(books.loaded(transactions, charge.transaction_id).amount),
  date: { text: formatLocal(charge.created, books.account.time_zone), instant: charge.created },
  charge_id: String(charge.id),
  card_last_four: charge.card_last_four,
});

/** Where a charge and its subscription both have a variable, the charge's wins. What is missing is empty. */
export const variablesFor = (
  books: Books,
  customer?: Customer,
  subscription?: Subscription,
  charge?: Charge,
): Map<string, Variable> =>
  new Map<string, Variable>([
    ...[...CHARGE, ...SUBSCRIPTION].map((name) => [name, ''] as const),
    ...CUSTOMER.map((name) => [`customer_${name}`, String(customer?.[name] ?? '')] as const),
    ...Object.entries(subscription ? ofSubscription(books, subscription) : {}),
    ...Object.entries(charge ? ofCharge(books, charge) : {}),
  ] as [string, Variable][]);
