import type { Books } from '../../accounts/books.js';
import { recurringCharges, transactions } from '../../billing/tables.js';
import type { Day } from '../../values/day.js';
import { formatLocal, startOfDay } from '../../values/instant.js';
import { formatMoney } from '../../values/money.js';
import { dialectOf } from '../dialect.js';
import { shifted, showDay } from '../shown-dates.js';
import { cardLastFourOf, nextChargeDateOf } from '../subscription.js';
import { CUSTOMER_FIELDS, plans, type Action, type Charge, type Customer, type Subscription } from '../tables.js';
import type { Variable } from './template.js';

const CUSTOMER = ['id', ...CUSTOMER_FIELDS] as const;
const ALWAYS = ['amount', 'date'] as const;
const CHARGE = ['charge_id', 'card_last_four'] as const;
const SUBSCRIPTION = [
  'recurring_id',
  'start_date',
  'end_date',
  'expiry_date',
  'next_charge_date',
  'card_last_four',
] as const;
const PLAN = ['plan_id', 'plan_name'] as const;

type Variables<Names extends readonly string[]> = Record<Names[number] | 'amount', Variable>;

/** The variables that a trigger can have, in lower case. */
export function variableNamesFor(action: Action): string[] {
  const hasCharge = ['charge', 'new_recurring', 'recurring_charge'].includes(action);
  const hasSubscription = action.includes('recurring');
  const names = [
    ...(hasCharge || hasSubscription ? ALWAYS : []),
    ...(hasCharge ? CHARGE : []),
    ...(hasSubscription ? [...SUBSCRIPTION, ...PLAN] : []),
  ];
  return [...new Set(names), ...CUSTOMER.map((name) => `customer_${name}`)];
}

function ofSubscription(books: Books, subscription: Subscription): Variables<typeof SUBSCRIPTION> {
  const recurringCharge = books.loaded(recurringCharges, subscription.recurring_charge_id);
  const date = (day: Day) => ({
    text: showDay(books, day),
    instant: shifted(books, startOfDay(day, books.account.time_zone)),
  });
  return {
    amount: formatMoney(recurringCharge.amount),
    recurring_id: String(subscription.id),
    start_date: date(subscription.start_date),
    end_date: date(subscription.end_date),
    expiry_date: date(subscription.end_date),
    next_charge_date: date(nextChargeDateOf(subscription, recurringCharge)),
    card_last_four: cardLastFourOf(subscription, recurringCharge),
  };
}

const ofCharge = (books: Books, charge: Charge): Variables<typeof CHARGE> => ({
  amount: formatMoney(books.loaded(transactions, charge.transaction_id).amount),
  charge_id: String(charge.id),
  card_last_four: charge.card_last_four,
});

/** Where a charge and its subscription both have a variable, the charge's wins. */
export function variablesFor(
  books: Books,
  action: Action,
  { customer, subscription, charge }: { customer?: Customer; subscription?: Subscription; charge?: Charge },
): Map<string, Variable> {
  // The real server leaves a placeholder whose record is absent, such as the plan of a subscription with none.
  const blanks = dialectOf(books).copiesCostlyQuirks ? [] : variableNamesFor(action);
  const plan = books.loadedIfAny(plans, subscription?.plan_id ?? null);
  const variables: Record<string, Variable> = {
    ...Object.fromEntries(blanks.map((name) => [name, ''])),
    amount: formatMoney(0),
    date: { text: formatLocal(books.now, books.account.time_zone).slice(0, -':00'.length), instant: books.now },
    ...(customer && Object.fromEntries(CUSTOMER.map((name) => [`customer_${name}`, String(customer[name])]))),
    ...(plan && { plan_id: String(plan.id), plan_name: plan.name }),
    ...(subscription && ofSubscription(books, subscription)),
    ...(charge && ofCharge(books, charge)),
  };
  return new Map(Object.entries(variables));
}
