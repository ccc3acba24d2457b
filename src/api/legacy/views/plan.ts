import type { Books } from '../../../accounts/books.js';
import { planTypeOf } from '../../../subscriptions/plans.js';
import { subscriptions, type Plan } from '../../../subscriptions/tables.js';
import { formatMoney } from '../../../values/money.js';
import type { ReplyTree } from '../wire/write-reply.js';

export const planSummary = (plan: Plan) => ({
  id: String(plan.id),
  type: planTypeOf(plan),
  name: plan.name,
  amount: formatMoney(plan.amount),
  interval: String(plan.interval),
  notification_url: plan.notification_url,
});

export async function planViews(books: Books, rows: Plan[]): Promise<ReplyTree[]> {
  const counts = await books.values(subscriptions, (query) =>
    query
      .select('plan_id')
      .count()
      .where({ active: 1 })
      .whereIn(
        'plan_id',
        rows.map(({ id }) => id),
      )
      .groupBy('plan_id'),
  );
  // Despite its name, `num_customers` counts a customer with two subscriptions twice.
  const countsByPlan = new Map(counts as [number, number][]);
  return rows.map((plan) => ({
    ...planSummary(plan),
    free_trial: String(plan.free_trial),
    occurrences: String(plan.occurrences),
    num_customers: String(countsByPlan.get(plan.id) ?? 0),
    status: plan.deleted ? 'deleted' : 'active',
  }));
}
