// Notifications and emails are queued as things happen, and written to the outbox together, when the records are final.
import type { Books } from '../accounts/books.js';
import { publicId } from '../billing/public-id.js';
import { enqueue, type Message } from '../delivery/outbox.js';
import { ensure, merged } from '../values/collections.js';
import { dialectOf } from './dialect.js';
import { composeEmails, type Occasion } from './emails/compose.js';
import { preloadFor } from './lookup.js';
import { notificationUrlOf } from './subscription.js';
import { plans, type Action, type Charge, type Subscription } from './tables.js';

interface Post {
  action: Action;
  subscription: Subscription;
  charge?: Charge;
}

const queues = new WeakMap<Books, { posts: Post[]; occasions: Occasion[] }>();
const queueOf = (books: Books) => ensure(queues, books, () => ({ posts: [], occasions: [] }));

export function queuePost(books: Books, action: Action, subscription: Subscription, charge?: Charge): void {
  queueOf(books).posts.push({ action, subscription, charge });
}

export function queueEmails(books: Books, occasion: Occasion): void {
  queueOf(books).occasions.push(occasion);
}

/** Both the notification and the emails for something that happened to a subscription. */
export function announce(books: Books, action: Action, subscription: Subscription, charge?: Charge): void {
  queuePost(books, action, subscription, charge);
  queueEmails(books, { action, customerId: subscription.customer_id, subscription, charge });
}

export function announceStart(books: Books, subscription: Subscription, firstCharge?: Charge): void {
  announce(books, 'new_recurring', subscription, firstCharge);
  if (firstCharge) announce(books, 'recurring_charge', subscription, firstCharge);
}

function notificationFor(books: Books, { action, subscription, charge }: Post): Message[] {
  const dialect = dialectOf(books);
  const { id, plan_id, customer_id } = subscription;
  const receiver = notificationUrlOf(subscription, books.loadedIfAny(plans, plan_id), dialect);
  if (!receiver) return [];
  const namesPlan = plan_id !== null || dialect.postsDocumentedExtras;
  const payload = merged(namesPlan ? { plan_id: String(plan_id ?? '') } : undefined, {
    customer_id: String(customer_id),
    ...(charge && { charge_id: String(charge.id) }),
    recurring_id: String(id),
  });
  const about = () => [String(id), publicId(books.account, 'recurring_charge', subscription.recurring_charge_id)];
  return [{ channel: 'notification', action, receiver, subscription_id: id, payload, about }];
}

export async function writeNotices(books: Books, { sendsEmail }: { sendsEmail: boolean }): Promise<void> {
  const queue = queues.get(books);
  if (!queue) return;
  queues.delete(books);
  await preloadFor(books, queue.posts, plans, ({ subscription }) => subscription.plan_id);
  const notifications = queue.posts.flatMap((post) => notificationFor(books, post));
  const emails = await composeEmails(books, queue.occasions);
  if (!sendsEmail) for (const email of emails) email.status = 'recorded';
  await enqueue(books, [...notifications, ...emails]);
}
