import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { fault } from '../../accounts/account.js';
import { findFault } from '../../accounts/faults.js';
import { completeRecurringCharge } from '../../billing/recurring-charges.js';
import { recurringChargeResource } from '../../billing/resources.js';
import { cancelSubscription } from '../../subscriptions/cancel.js';
import { UserError } from '../../values/errors.js';
import { quote } from '../../values/text.js';
import { subscriptionViews } from '../../api/legacy/views/subscription.js';
import { REPLY_SCHEMAS } from '../../api/rest/reply-schemas.js';
import { findByEitherId, type Halves } from '../either-id.js';
import { route } from '../route.js';
import { summariesOf, summary } from './summary.js';
import { timeline, timelineOf } from './timeline.js';

const detail = summary.extend({
  can_decline: z.boolean(),
  decline_fault: fault.nullable(),
  legacy: z.record(z.string(), z.unknown()).describe('As GetRecurring shows it').nullable(),
  modern: REPLY_SCHEMAS.RecurringCharge,
  ...timeline.shape,
});
type Detail = z.output<typeof detail>;

async function halvesNamed(books: Books, name: string): Promise<Halves> {
  const halves = await findByEitherId(books, name);
  if (!halves) throw new UserError(`The account has no subscription ${quote(name)}.`, 404);
  return halves;
}

async function showSubscription(books: Books, name: string): Promise<Detail> {
  const { recurringCharge, subscription } = await halvesNamed(books, name);
  const [shown] = await summariesOf(books, [recurringCharge]);
  const [legacy = null] = await subscriptionViews(books, subscription ? [subscription] : []);
  const { amount, offline, collect_on, reference } = recurringCharge;
  const can_decline = collect_on !== null && amount > 0 && !offline;
  const nextPayment = { methods: [], recurringIds: [reference, shown.modern_id] };
  return {
    ...shown,
    can_decline,
    decline_fault: (can_decline && findFault(books.account, 'decline', nextPayment)) || null,
    legacy,
    // Its total is a bigint until it is written as JSON.
    modern: recurringChargeResource(books.account, recurringCharge) as unknown as Detail['modern'],
    ...(await timelineOf(books, recurringCharge, subscription)),
  };
}

/** As the API that made it would, notifications included. */
async function cancel(books: Books, name: string) {
  const { recurringCharge, subscription } = await halvesNamed(books, name);
  const [before] = await summariesOf(books, [recurringCharge]);
  if (!before.active) throw new UserError('The subscription has ended already.', 409);
  if (subscription) await cancelSubscription(books, subscription, 'with notice');
  else await completeRecurringCharge(books, recurringCharge, 'user_canceled');
  const [after] = await summariesOf(books, [recurringCharge]);
  return after;
}

export const subscriptionRoutes = [
  route({
    verb: 'get',
    path: '/{id}/subscriptions/{n}',
    summary: 'Get a subscription in both forms, with its timeline',
    reply: detail,
    handle: async ({ runtime, account, params: { n = '' } }) =>
      runtime.directory.read((await account()).id, (books) => showSubscription(books, n)),
  }),
  route({
    verb: 'post',
    path: '/{id}/subscriptions/{n}/cancel',
    summary: 'Cancel a subscription',
    reply: summary,
    handle: async ({ runtime, account, params: { n = '' } }) =>
      runtime.bookkeeper.write((await account()).id, (books) => cancel(books, n), 'legacy'),
  }),
];
