import type { Books } from '../../../accounts/books.js';
import { wakeReminders } from '../../../subscriptions/daily-jobs.js';
import { dialectOf } from '../../../subscriptions/dialect.js';
import { lookUpLive } from '../../../subscriptions/lookup.js';
import { LegacyError } from '../../../subscriptions/errors.js';
import { createPlan, livePlan, planTypeOf } from '../../../subscriptions/plans.js';
import { plans } from '../../../subscriptions/tables.js';
import type { Cents } from '../../../values/money.js';
import * as f from '../fields.js';
import { command, query, requireChanges } from '../method.js';
import { outcome } from '../outcomes.js';
import { countedListView, fitsAll, pageOf } from '../views/common.js';
import { planViews } from '../views/plan.js';

const planId = f.required(f.id(7001));

const planFields = {
  plan_type: f.optional(f.oneOf(7000, ['free', 'paid'])),
  name: f.optional(f.text),
  amount: f.optional(f.money),
  interval: f.optional(f.interval),
  free_trial: f.optional(f.freeTrial),
  occurrences: f.optional(f.occurrences),
  notification_url: f.optional(f.url),
};

function priceOf(books: Books, type: 'free' | 'paid' | undefined, amount: Cents | undefined): Cents | undefined {
  if (type === 'free') return 0;
  if (amount === 0 && dialectOf(books).refusesWhatOriginalRefuses)
    throw new LegacyError(5009, 'amount is 0, which needs plan_type free.');
  return amount;
}

export const NewPlan = command(
  { ...planFields, name: f.required(f.text, 1004), interval: f.required(f.interval, 1004) },
  (books, { plan_type, ...details }) => {
    const amount = priceOf(books, plan_type, details.amount);
    if (amount === undefined) throw new LegacyError(1004, 'amount is required.');
    return { ...outcome(500), plan_id: createPlan(books, { ...details, amount }).id };
  },
);

export const UpdatePlan = command(
  { plan_id: planId, ...planFields, notification_url: f.clearable(f.url) },
  async (books, { plan_id, plan_type, ...changes }) => {
    const plan = await livePlan(books, plan_id);
    requireChanges({ plan_type, ...changes });
    books.update(plans, plan, { ...changes, amount: priceOf(books, plan_type, changes.amount) });
    if (changes.notification_url) await wakeReminders(books, { plan_id });
    return outcome(501);
  },
);

export const DeletePlan = command({ plan_id: planId }, async (books, { plan_id }) => {
  books.update(plans, await livePlan(books, plan_id), { deleted: true });
  return outcome(502);
});

export const GetPlan = query({ plan_id: f.required(f.id(1009), 6006) }, async (books, { plan_id }) => {
  const [plan] = await planViews(books, [await lookUpLive(books, plans, plan_id, 'plan_id', 1009)]);
  return { plan };
});

export const GetPlans = query(
  {
    id: f.idFilter,
    plan_id: f.idFilter,
    ...planFields,
    name: f.textFilter,
    notification_url: f.textFilter,
    deleted: f.optional(f.flag),
    ...f.pagingFields,
  },
  async (books, { offset, limit, sort, sort_dir, deleted = false, ...filters }) => {
    const fits = fitsAll({ ...filters, deleted });
    const matches = (await books.all(plans)).filter((plan) =>
      fits({ ...plan, plan_id: plan.id, plan_type: planTypeOf(plan) }),
    );
    if (sort === 'amount') matches.sort((a, b) => a.amount - b.amount);
    const { rows, total } = pageOf(sort_dir === 'asc' ? matches : matches.reverse(), { offset, limit });
    return countedListView('plan', await planViews(books, rows), total);
  },
);
