import { z } from 'zod';
import { MAX_INTERVAL_DELAY } from '../../billing/schedule.js';
import { MAX_INTEGER } from '../../store/table.js';
import { createPlan } from '../../subscriptions/plans.js';
import { plans, type Plan } from '../../subscriptions/tables.js';
import { formatMoney, parseMoney } from '../../values/money.js';
import { MAX_TEXT_LENGTH, isHttpUrl } from '../../values/text.js';
import { numberOrDigits, parsed, shortText } from '../fields.js';
import { listOf, paging } from '../paging.js';
import { count, listReply, moneyText } from '../reply.js';
import { route } from '../route.js';

const newPlan = z.strictObject({
  name: shortText,
  amount: parsed('an amount such as "9.99"', parseMoney),
  interval: numberOrDigits(1, MAX_INTERVAL_DELAY),
  free_trial: numberOrDigits(0, MAX_INTERVAL_DELAY).optional(),
  occurrences: numberOrDigits(0, MAX_INTEGER).optional(),
  notification_url: parsed(`an http or https URL of up to ${MAX_TEXT_LENGTH} characters`, (url) =>
    isHttpUrl(url) && url.length <= MAX_TEXT_LENGTH ? url.toWellFormed() : undefined,
  ).optional(),
});

const planReply = z
  .strictObject({
    id: z.int(),
    name: z.string(),
    amount: moneyText,
    interval: count,
    free_trial: count,
    occurrences: count,
    notification_url: z.string(),
    deleted: z.boolean(),
  })
  .meta({ id: 'Plan' });

const planView = (plan: Plan) => ({ ...plan, amount: formatMoney(plan.amount) });

export const planRoutes = [
  route({
    verb: 'get',
    path: '/{id}/plans',
    summary: 'List the plans',
    query: paging,
    reply: listReply(planReply),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, (books) => listOf(books, plans, query, planView)),
  }),
  route({
    verb: 'post',
    path: '/{id}/plans',
    summary: 'Make a plan',
    body: newPlan,
    reply: planReply,
    handle: async ({ runtime, account, body }) =>
      runtime.bookkeeper.write((await account()).id, (books) => planView(createPlan(books, body))),
  }),
];
