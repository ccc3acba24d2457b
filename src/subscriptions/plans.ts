import type { Books } from '../accounts/books.js';
import { lookUpLive } from './lookup.js';
import { plans, type Plan } from './tables.js';

export type PlanDetails = Pick<Plan, 'name' | 'amount' | 'interval'> &
  Partial<Pick<Plan, 'id' | 'free_trial' | 'occurrences' | 'notification_url'>>;

export const planTypeOf = (plan: Plan): 'free' | 'paid' => (plan.amount === 0 ? 'free' : 'paid');

export const livePlan = (books: Books, id: number): Promise<Plan> => lookUpLive(books, plans, id, 'plan_id', 7001);

export const createPlan = (books: Books, details: PlanDetails): Plan =>
  books.insert(plans, {
    id: details.id,
    name: details.name,
    amount: details.amount,
    interval: details.interval,
    free_trial: details.free_trial ?? 0,
    occurrences: details.occurrences ?? 0,
    notification_url: details.notification_url ?? '',
    deleted: false,
  });
