// Stands in for the buyer, and for PayPal.
import { z } from 'zod';
import type { Books } from '../accounts/books.js';
import { MAX_INTEGER } from '../store/table.js';
import { ANSWERS, answerCheckout } from '../subscriptions/checkout/answer.js';
import { findCheckout, pathTo, redirectAfter } from '../subscriptions/checkout/links.js';
import { purchaseOf } from '../subscriptions/checkout/purchase.js';
import { setProfile } from '../subscriptions/profile.js';
import { PROFILE_STATUSES, checkouts, subscriptions, type Checkout as CheckoutRow } from '../subscriptions/tables.js';
import { UserError } from '../values/errors.js';
import { formatUtc } from '../values/instant.js';
import { formatMoney } from '../values/money.js';
import { numberOrDigits } from './fields.js';
import { listOf, paging } from './paging.js';
import { checkoutReply, profileReply } from './public-replies.js';
import { listReply } from './reply.js';
import { route } from './route.js';

type Checkout = z.output<typeof checkoutReply>;

const profileChanges = z.strictObject({
  recurring_id: numberOrDigits(1, MAX_INTEGER).optional().describe('The default is the newest that PayPal bills'),
  status: z.enum(PROFILE_STATUSES).optional(),
  failed_payments: numberOrDigits(0, MAX_INTEGER).optional(),
});

type Profile = z.output<typeof profileReply>;

const checkoutView = ({ account }: Books, publicUrl: string, checkout: CheckoutRow): Checkout => ({
  created: formatUtc(checkout.created),
  status: checkout.status,
  redirect: publicUrl + pathTo(account, checkout),
  amount: formatMoney(checkout.amount),
  charge_id: checkout.charge_id,
  recurring_id: checkout.subscription_id,
  location: redirectAfter(account, checkout) ?? null,
});

async function checkoutAt(books: Books, redirect: string): Promise<CheckoutRow> {
  const token = URL.canParse(redirect) ? new URL(redirect).searchParams.get('token') : redirect;
  const checkout = await findCheckout(books, token ?? '');
  if (!checkout) throw new UserError('redirect is not the URL or the token of a checkout in this account.', 404);
  return checkout;
}

async function newestWaiting(books: Books): Promise<CheckoutRow> {
  const [checkout] = await books.select(checkouts, (query) =>
    query.where({ status: 'waiting' }).orderBy('id', 'desc').limit(1),
  );
  if (checkout) return checkout;
  throw new UserError('No checkout is waiting. Charge or Recur on a paypal_standard gateway opens one.', 404);
}

async function changeProfile(books: Books, changes: z.output<typeof profileChanges>): Promise<Profile> {
  const { recurring_id } = changes;
  const [subscription] = await books.select(subscriptions, (query) => {
    if (recurring_id !== undefined) query.where({ id: recurring_id });
    query.whereNotNull('profile').orderBy('id', 'desc').limit(1);
  });
  if (!subscription?.profile) {
    const which = recurring_id === undefined ? '' : ` ${recurring_id}`;
    throw new UserError(`The account has no subscription${which} that PayPal bills.`, 404);
  }
  const { profile } = subscription;
  const { status = profile.status, failed_payments = profile.failed_payments } = changes;
  await setProfile(books, subscription, { ...profile, status, failed_payments });
  return { recurring_id: subscription.id, status, failed_payments };
}

export const checkoutRoutes = [
  route({
    verb: 'get',
    path: '/{id}/checkouts',
    summary: 'List the PayPal checkouts',
    query: paging,
    reply: listReply(checkoutReply),
    handle: async ({ runtime, account, query, publicUrl }) =>
      runtime.directory.read((await account()).id, (books) =>
        listOf(books, checkouts, query, (checkout) => checkoutView(books, publicUrl, checkout)),
      ),
  }),
  route({
    verb: 'post',
    path: '/{id}/checkout',
    summary: 'Answer a PayPal checkout as its buyer',
    body: z.strictObject({
      buyer: z.enum(ANSWERS),
      redirect: z.string().optional().describe("The checkout's URL or token. The default is the newest that waits."),
    }),
    reply: checkoutReply,
    async handle({ runtime, account, body: { buyer, redirect }, publicUrl }) {
      const answer = async (books: Books) => {
        const checkout = await (redirect === undefined ? newestWaiting(books) : checkoutAt(books, redirect));
        const refusal = await answerCheckout(books, await purchaseOf(books, checkout), buyer);
        if (refusal) throw new UserError(`${refusal} Nothing was changed.`, 409);
        return checkoutView(books, publicUrl, checkout);
      };
      return runtime.bookkeeper.write((await account()).id, answer, 'legacy');
    },
  }),
  route({
    verb: 'post',
    path: '/{id}/profile',
    summary: "Change a subscription's profile at PayPal",
    body: profileChanges,
    reply: profileReply,
    handle: async ({ runtime, account, body }) =>
      runtime.bookkeeper.write((await account()).id, (books) => changeProfile(books, body)),
  }),
];
