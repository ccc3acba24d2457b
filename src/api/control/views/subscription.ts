import type { Books } from '../../../accounts/books.js';
import { rowId } from '../../../billing/public-id.js';
import { recurringChargeResource } from '../../../billing/resources.js';
import { recurringCharges } from '../../../billing/tables.js';
import { preloadCustomersAndPlans } from '../../../subscriptions/lookup.js';
import { subscriptions } from '../../../subscriptions/tables.js';
import { UserError } from '../../../values/errors.js';
import { isNumericId, quote } from '../../../values/text.js';
import { subscriptionViews } from '../../legacy/views/subscription.js';
import { route } from '../route.js';
import { summaryOf } from './summary.js';
import { timelineOf } from './timeline.js';

async function recurringChargeNamed(books: Books, name: string) {
  const id = isNumericId(name)
    ? (await books.find(subscriptions, Number(name)))?.recurring_charge_id
    : rowId(books.account, 'recurring_charge', name);
  const recurringCharge = await books.find(recurringCharges, id);
  if (!recurringCharge) throw new UserError(`The account has no subscription ${quote(name)}.`, 404);
  return recurringCharge;
}

async function showSubscription(books: Books, name: string) {
  const recurringCharge = await recurringChargeNamed(books, name);
  const legacyHalf = await books.findBy(subscriptions, 'recurring_charge_id', [recurringCharge.id]);
  await preloadCustomersAndPlans(books, legacyHalf);
  const [legacy = null] = await subscriptionViews(books, legacyHalf);
  return {
    ...summaryOf(books, recurringCharge, legacyHalf[0]),
    legacy,
    modern: recurringChargeResource(books.account, recurringCharge),
    ...(await timelineOf(books, recurringCharge, legacyHalf[0])),
  };
}

export const subscriptionRoutes = [
  route({
    verb: 'get',
    path: '/{id}/subscriptions/{n}',
    summary: 'Get a subscription in both forms, with its timeline',
    handle: async ({ runtime, account, params: { n = '' } }) =>
      runtime.directory.read((await account()).id, (books) => showSubscription(books, n)),
  }),
];
