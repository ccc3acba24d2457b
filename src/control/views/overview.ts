import { z } from 'zod';
import type { Books } from '../../accounts/books.js';
import { recurringCharges, transactions, type Transaction } from '../../billing/tables.js';
import { deliveries } from '../../delivery/outbox.js';
import { formatDay } from '../../values/day.js';
import { accountView } from '../accounts.js';
import { readJournal } from '../journal.js';
import { accountState } from '../public-replies.js';
import { count, dayText } from '../reply.js';
import { route } from '../route.js';
import { OUTCOMES } from './charges.js';
import { countSubscriptions } from './subscription-list.js';

async function nextPaymentDate(books: Books): Promise<string | null> {
  const [first] = await books.select(recurringCharges, (query) =>
    query.whereNotNull('collect_on').where({ paused: 0 }).orderBy('collect_on').limit(1),
  );
  return first?.collect_on == null ? null : formatDay(first.collect_on);
}

const totals = z.strictObject({
  active_subscriptions: count,
  last_payment_failed: count,
  approved_charges: count,
  declined_charges: count,
  failed_notifications: count,
  pending_notifications: count,
  failed_emails: count,
  failed_requests: count,
  requests_with_ignored_fields: count,
});

/** These read whole tables, so they are apart from the overview, which the console asks for at every step. */
async function totalsOf(books: Books) {
  const rows = await books.values(transactions, (query) =>
    query.select('status').count().where({ type: 'CHARGE' }).groupBy('status'),
  );
  const chargesThatAre = (wanted: string) =>
    rows.reduce(
      (sum, [status, count]) => sum + (OUTCOMES[status as Transaction['status']] === wanted ? Number(count) : 0),
      0,
    );
  const undelivered = await books.values(deliveries, (query) =>
    query.select('channel', 'status').count().whereIn('status', ['failed', 'pending']).groupBy('channel', 'status'),
  );
  const messagesThatAre = (wanted: string, isEmail: boolean) =>
    undelivered
      .filter(([channel, status]) => status === wanted && (channel === 'email') === isEmail)
      .reduce((sum, [, , count]) => sum + Number(count), 0);
  return {
    active_subscriptions: await countSubscriptions(books, { status: 'active' }),
    last_payment_failed: await countSubscriptions(books, { status: 'last_payment_failed' }),
    approved_charges: chargesThatAre('approved'),
    declined_charges: chargesThatAre('declined'),
    failed_notifications: messagesThatAre('failed', false),
    pending_notifications: messagesThatAre('pending', false),
    failed_emails: messagesThatAre('failed', true),
  };
}

export const overviewRoutes = [
  route({
    verb: 'get',
    path: '/{id}/overview',
    summary: 'Get an account with the date of its next payment',
    reply: accountState.extend({ next_payment: dayText.nullable(), waiting_faults: count, revision: count }),
    handle: async ({ runtime, account }) =>
      runtime.directory.read((await account()).id, async (books) => ({
        ...accountView(books.account),
        next_payment: await nextPaymentDate(books),
        waiting_faults: books.account.faults.length,
        revision: books.timesNoted('commits'),
      })),
  }),
  route({
    verb: 'get',
    path: '/{id}/totals',
    summary: 'Count the subscriptions and charges of both APIs, and the calls and messages that went wrong',
    reply: totals,
    async handle({ runtime, account }) {
      const { id } = await account();
      const calls = await readJournal(runtime, id, {});
      return {
        ...(await runtime.directory.read(id, totalsOf)),
        failed_requests: calls.filter(({ status }) => status === 'failed').length,
        requests_with_ignored_fields: calls.filter(({ ignored_fields }) => ignored_fields.length > 0).length,
      };
    },
  }),
];
