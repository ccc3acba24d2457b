import type { Books } from '../../accounts/books.js';
import { transactions, type RecurringCharge, type Transaction } from '../../billing/tables.js';
import { formatDay } from '../../values/day.js';
import { recurringChargeOf } from '../subscription.js';
import {
  charges,
  customers,
  gateways,
  subscriptions,
  type Charge,
  type Checkout,
  type Customer,
  type Gateway,
  type Subscription,
} from '../tables.js';

export type OneOff = { charge: Charge; transaction: Transaction };
export type Recurring = { subscription: Subscription; recurringCharge: RecurringCharge };

/** A checkout with the records that it is about. */
export type Purchase = { checkout: Checkout; gateway: Gateway; customer?: Customer } & (OneOff | Recurring);

async function subjectOf(books: Books, { charge_id, subscription_id }: Checkout): Promise<OneOff | Recurring> {
  const subscription = await books.find(subscriptions, subscription_id);
  if (subscription) return { subscription, recurringCharge: await recurringChargeOf(books, subscription) };
  const charge = await books.get(charges, charge_id ?? 0);
  return { charge, transaction: await books.get(transactions, charge.transaction_id) };
}

export async function purchaseOf(books: Books, checkout: Checkout): Promise<Purchase> {
  const subject = await subjectOf(books, checkout);
  const { gateway_id, customer_id } = 'charge' in subject ? subject.charge : subject.subscription;
  const gateway = await books.get(gateways, gateway_id);
  return { checkout, gateway, customer: await books.find(customers, customer_id), ...subject };
}

/** What has happened since the buyer was sent off, if it leaves nothing to pay for. */
export function obstacleTo({ today }: Books, purchase: Purchase): string | undefined {
  const { gateway } = purchase;
  if (gateway.deleted) return 'The shop has deleted its gateway.';
  if ('charge' in purchase) {
    if (purchase.transaction.status !== 'PENDING') return 'The shop has voided this charge.';
  } else if (purchase.subscription.end_date <= today) {
    return `The subscription's term ended on ${formatDay(purchase.subscription.end_date)}.`;
  }
  return gateway.enabled ? undefined : 'The shop has disabled its gateway.';
}
