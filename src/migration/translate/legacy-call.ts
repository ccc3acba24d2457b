// A translation copies no legacy rule: the real method runs, and what it did to the books is what /v1 must do.
import type { Books } from '../../accounts/books.js';
import type { MethodOn } from '../../api/legacy/method.js';
import type { Tree } from '../../api/legacy/wire/tree.js';
import type { CardDetails } from '../../billing/payment-method.js';
import { transactions, type RecurringCharge, type Transaction } from '../../billing/tables.js';
import { findCoupon } from '../../subscriptions/coupons.js';
import { dialectOf } from '../../subscriptions/dialect.js';
import { notificationUrlOf, recurringChargeOf } from '../../subscriptions/subscription.js';
import {
  charges,
  customers,
  gateways,
  plans,
  subscriptions,
  type Coupon,
  type Customer,
  type Gateway,
} from '../../subscriptions/tables.js';

/** The fields that a translation reads, as the method has checked them. */
interface Fields {
  recurring_id?: number;
  renew?: number;
  charge_id?: number;
  customer_id?: number;
  notification_url?: string;
  credit_card?: CardDetails;
  [name: string]: unknown;
}

/** What a legacy call did. The records are as it left them. */
export interface Outcome {
  fields: Fields;
  declineReason?: string;
  /** The charge or refund that it made. */
  transaction?: Transaction;
  /** The recurring charge that it opened, and the one that it named. */
  opened?: RecurringCharge;
  named?: RecurringCharge;
  gateway?: Gateway;
  customer?: Customer;
  coupon?: Coupon;
  notificationUrl: string;
}

export async function runLegacyCall(books: Books, method: MethodOn<Books>, request: Tree): Promise<Outcome> {
  const next = {
    transaction: books.nextId(transactions),
    subscription: books.nextId(subscriptions),
    charge: books.nextId(charges),
  };
  const reply = await method.accept(request)(books);
  const fields = method.input.parse(request) as Fields;

  const opened = await books.find(subscriptions, next.subscription);
  const named = await books.find(subscriptions, fields.renew ?? fields.recurring_id);
  const subscription = opened ?? named;
  const owner = subscription ?? (await books.find(charges, fields.charge_id ?? next.charge));
  const plan = await books.find(plans, subscription?.plan_id);
  return {
    fields,
    declineReason: typeof reply.reason === 'string' ? reply.reason : undefined,
    transaction: await books.find(transactions, next.transaction),
    opened: opened && (await recurringChargeOf(books, opened)),
    named: named && (await recurringChargeOf(books, named)),
    gateway: await books.find(gateways, owner?.gateway_id),
    customer: await books.find(customers, owner?.customer_id),
    coupon: fields.coupon && owner?.coupon ? await findCoupon(books, owner.coupon) : undefined,
    notificationUrl: subscription ? notificationUrlOf(subscription, plan, dialectOf(books)) : '',
  };
}
