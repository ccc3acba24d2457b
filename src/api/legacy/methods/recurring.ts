import type { Books } from '../../../accounts/books.js';
import { cancelSubscription } from '../../../subscriptions/cancel.js';
import { pathTo } from '../../../subscriptions/checkout/links.js';
import { knownCustomer } from '../../../subscriptions/customers.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { lookUp } from '../../../subscriptions/lookup.js';
import { livePlan } from '../../../subscriptions/plans.js';
import { recur } from '../../../subscriptions/recur.js';
import { replaceCard } from '../../../subscriptions/replace-card.js';
import { searchSubscriptions } from '../../../subscriptions/search.js';
import { subscriptions } from '../../../subscriptions/tables.js';
import { changePlan, recordPayment, updateSubscription } from '../../../subscriptions/update.js';
import { merged } from '../../../values/collections.js';
import { formatDay } from '../../../values/day.js';
import { formatMoney } from '../../../values/money.js';
import * as f from '../fields.js';
import { midnightsAround } from '../loose-date.js';
import { command, query, requireChanges } from '../method.js';
import { RESPONSE_TEXTS, outcome } from '../outcomes.js';
import { listView } from '../views/common.js';
import { subscriptionViews } from '../views/subscription.js';

const recurringId = f.required(f.id(5000), 6002);
const subscriptionOf = (books: Books, id: number) => lookUp(books, subscriptions, id, 'recurring_id', 5000);

const terms = f.node(5011, {
  plan_id: f.optionalId(7001),
  interval: f.optional(f.interval),
  amount: f.optional(f.money),
  free_trial: f.optional(f.orIfEmpty(f.freeTrial, null)),
  occurrences: f.optional(f.occurrences),
  start_date: f.optional(f.looseDay),
  end_date: f.optional(f.looseDay),
  notification_url: f.optional(f.url),
});

export const Recur = command(
  { ...f.payerFields, renew: f.optionalId(5000), recur: f.optional(terms) },
  async (books, request) => {
    const result = await recur(books, request);
    const { dueNow, amount, trial, start } = result.offer;
    const offer = {
      amount: formatMoney(dueNow),
      recur_amount: formatMoney(amount),
      free_trial: trial,
      start_date: formatDay(start),
    };
    if ('declineReason' in result) return { ...outcome(2), reason: result.declineReason, ...offer };
    const ids = { recurring_id: result.subscription.id, customer_id: result.newCustomer?.id };
    if (result.checkout) return { ...outcome(100), redirect: pathTo(books.account, result.checkout), ...ids, ...offer };
    // With no charge, the real server adds an empty `charge_id` afterwards, so it comes last.
    const made = result.charge ? { charge_id: result.charge.id, ...ids } : { ...ids, charge_id: false as const };
    return merged(merged(outcome(100), made), offer);
  },
);

export const UpdateCreditCard = command(
  {
    recurring_id: recurringId,
    credit_card: f.required(f.creditCard),
    plan_id: f.optionalId(7001),
    gateway_id: f.optionalId(3000),
  },
  async (books, { recurring_id, ...request }) => {
    const result = await replaceCard(books, await subscriptionOf(books, recurring_id), request);
    const head = (code: 104 | 105, borrowed: 100 | 2) =>
      dialectOf(books).hasOwnCardUpdateTexts
        ? outcome(code)
        : { response_code: String(code), response_text: RESPONSE_TEXTS[borrowed] };
    return 'declineReason' in result
      ? { ...head(105, 2), reason: result.declineReason }
      : { ...head(104, 100), recurring_id: result.subscription.id };
  },
);

export const GetRecurring = query({ recurring_id: f.required(f.id(6002), 1004) }, async (books, { recurring_id }) => {
  const [recurring] = await subscriptionViews(books, [
    await lookUp(books, subscriptions, recurring_id, 'recurring_id', 6002),
  ]);
  return { recurring };
});

export const GetRecurrings = query(
  {
    id: f.idFilter,
    gateway_id: f.idFilter,
    customer_id: f.idFilter,
    plan_id: f.idFilter,
    customer_last_name: f.textFilter,
    customer_internal_id: f.textFilter,
    created_before: f.optional(f.looseDate),
    created_after: f.optional(f.looseDate),
    amount: f.optional(f.money),
    active: f.trueUnlessZero,
    ...f.pagingFields,
  },
  async (books, { offset, limit, sort, sort_dir, created_before, created_after, ...filters }) => {
    const zone = books.account.time_zone;
    const created = {
      created_through: created_before && midnightsAround(created_before, zone).before,
      created_from: created_after && midnightsAround(created_after, zone).after,
    };
    const { rows, total } = await searchSubscriptions(
      books,
      { ...filters, ...created },
      { offset, limit, sort, sort_dir },
    );
    return listView('recurring', await subscriptionViews(books, rows), total);
  },
);

export const ChangeRecurringPlan = command(
  { recurring_id: recurringId, plan_id: f.required(f.id(7001), 6006) },
  async (books, { recurring_id, plan_id }) => {
    await changePlan(books, await subscriptionOf(books, recurring_id), await livePlan(books, plan_id));
    return { ...outcome(103), recurring_id: dialectOf(books).hasDocumentedExtras ? recurring_id : undefined };
  },
);

export const UpdateRecurring = command(
  {
    recurring_id: recurringId,
    plan_id: f.optional(f.kindOf(6006, 'left out here, since ChangeRecurringPlan changes the plan', () => undefined)),
    amount: f.optional(f.money),
    customer_id: f.optionalId(4000),
    notification_url: f.clearable(f.url),
    recur: f.optional(f.node(5011, { interval: f.optional(f.interval) })),
    next_charge_date: f.optional(f.billingDate),
    end_date: f.optional(f.billingDate),
  },
  async (books, { recurring_id, recur: nested, ...fields }) => {
    const subscription = await subscriptionOf(books, recurring_id);
    const changes = { ...fields, interval: nested?.interval };
    requireChanges(changes);
    if (changes.customer_id !== undefined) await knownCustomer(books, changes.customer_id);
    await updateSubscription(books, subscription, changes);
    return outcome(102);
  },
);

export const CancelRecurring = command({ recurring_id: recurringId }, async (books, { recurring_id }) => {
  await cancelSubscription(books, await subscriptionOf(books, recurring_id), 'with notice');
  return outcome(101);
});

export const RecordSubscriptionPayment = command(
  { recurring_id: f.required(f.id(5000), 1004), amount: f.required(f.orIfEmpty(f.money, 0), 1004) },
  async (books, { recurring_id, amount }) => {
    const subscription = await subscriptionOf(books, recurring_id);
    const { charge, next } = await recordPayment(books, subscription, amount);
    return { charge_id: charge.id, next_charge: formatDay(next), end_date: formatDay(subscription.end_date) };
  },
);
