import type { Books } from '../../../accounts/books.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { preloadFor } from '../../../subscriptions/lookup.js';
import { showTime } from '../../../subscriptions/shown-dates.js';
import { notificationUrlOf, withRecurringCharges, type Pair } from '../../../subscriptions/subscription.js';
import { plans, subscriptions, type Customer, type Plan, type Subscription } from '../../../subscriptions/tables.js';
import { groupBy } from '../../../values/collections.js';
import { formatMoney } from '../../../values/money.js';
import type { ReplyTree } from '../wire/write-reply.js';

export const customerDetails = (customer: Customer) => ({
  id: String(customer.id),
  internal_id: customer.internal_id,
  first_name: customer.first_name,
  last_name: customer.last_name,
  company: customer.company,
  address_1: customer.address_1,
  address_2: customer.address_2,
  city: customer.city,
  state: customer.state,
  postal_code: customer.postal_code,
  country: customer.country || null,
  email: customer.email,
  phone: customer.phone,
});

export const customerStanding = (books: Books, customer: Customer) => ({
  date_created: showTime(books, customer.created),
  status: customer.deleted ? 'deleted' : 'active',
});

export const shownUrl = (books: Books, subscription: Subscription, plan: Plan | undefined): string =>
  dialectOf(books).planUrlWins
    ? subscription.notification_url
    : notificationUrlOf(subscription, plan, dialectOf(books));

/** The amount is the subscription's, and the other terms are the plan's. */
function subscribedPlan(books: Books, [subscription, recurringCharge]: Pair): ReplyTree {
  const plan = books.loadedIfAny(plans, subscription.plan_id);
  return {
    id: String(plan?.id),
    name: plan?.name,
    amount: formatMoney(recurringCharge.amount),
    interval: String(plan?.interval),
    notification_url: plan?.notification_url,
    status: subscription.active ? 'active' : 'inactive',
  };
}

export async function customerViews(books: Books, rows: Customer[]): Promise<ReplyTree[]> {
  const theirs = await books.findBy(
    subscriptions,
    'customer_id',
    rows.map(({ id }) => id),
  );
  const onPlans = await withRecurringCharges(
    books,
    theirs.filter(({ plan_id }) => plan_id !== null),
  );
  await preloadFor(books, theirs, plans, ({ plan_id }) => plan_id);
  const byCustomer = groupBy(onPlans, ([subscription]) => subscription.customer_id);
  return rows.map((customer) => {
    const plan = byCustomer.get(customer.id)?.map((pair) => subscribedPlan(books, pair));
    return { ...customerDetails(customer), ...customerStanding(books, customer), plans: plan && { plan } };
  });
}
