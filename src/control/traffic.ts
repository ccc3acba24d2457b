// What went out of an account.
import type { z } from 'zod';
import type { Account } from '../accounts/account.js';
import type { Email } from '../delivery/mail.js';
import { deliveries, urlOf, type Attempt, type Delivery } from '../delivery/outbox.js';
import { notificationFields } from '../delivery/post.js';
import { MAX_INTEGER } from '../store/table.js';
import { formatUtc } from '../values/instant.js';
import { CHANNELS, emailFilters, filterFor, notificationFilters } from './delivery-filters.js';
import { numberOrDigits } from './fields.js';
import { listOf, paging } from './paging.js';
import { attempt, email, notification } from './public-replies.js';
import { listReply } from './reply.js';
import { check, route } from './route.js';

const attemptView = ({ at, ...outcome }: Attempt) => ({ at: formatUtc(at), ...outcome });

const progressOf = (delivery: Delivery) => ({
  recurring_id: delivery.subscription_id,
  created: formatUtc(delivery.created),
  status: delivery.status,
  next_attempt: delivery.due_at === null ? null : formatUtc(delivery.due_at),
  attempts: delivery.attempts.map(attemptView),
});

export const notificationView = (account: Account, delivery: Delivery): z.output<typeof notification> => ({
  id: delivery.id,
  kind: delivery.channel === 'webhook' ? 'webhook' : 'notification',
  action: delivery.action,
  url: urlOf(delivery),
  fields:
    delivery.channel === 'webhook'
      ? (JSON.parse(delivery.payload.body ?? '{}') as Record<string, unknown>)
      : notificationFields(delivery, account),
  ...progressOf(delivery),
});

function emailView(delivery: Delivery) {
  const { to, from_email, from_name, subject, body, is_html } = delivery.payload as Email;
  return {
    id: delivery.id,
    trigger: delivery.action,
    to,
    from: from_email,
    from_name,
    subject,
    body,
    is_html: is_html === '1',
    ...progressOf(delivery),
  };
}

export const trafficRoutes = [
  route({
    verb: 'get',
    path: '/{id}/notifications',
    summary: 'List notifications and webhooks, with their attempts',
    query: paging.extend(notificationFilters.shape),
    reply: listReply(notification),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, async (books) => {
        const channels = query.api ? [CHANNELS[query.api]] : Object.values(CHANNELS);
        const filter = await filterFor(books, channels, query);
        return listOf(books, deliveries, query, (row) => notificationView(books.account, row), filter);
      }),
  }),
  route({
    verb: 'post',
    path: '/{id}/notifications/{n}/resend',
    summary: 'Send a notification or webhook again, now',
    reply: attempt,
    handle: async ({ runtime, account, params }) =>
      attemptView(await runtime.courier.resend((await account()).id, check(numberOrDigits(0, MAX_INTEGER), params.n))),
  }),
  route({
    verb: 'get',
    path: '/{id}/emails',
    summary: 'List the emails',
    query: paging.extend(emailFilters.shape),
    reply: listReply(email),
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, async (books) =>
        listOf(books, deliveries, query, emailView, await filterFor(books, ['email'], query)),
      ),
  }),
];
