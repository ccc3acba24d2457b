import type { Books } from '../../../accounts/books.js';
import { recurringCharges, transactions } from '../../../billing/tables.js';
import { formatDay } from '../../../values/day.js';
import { accountView } from '../accounts.js';
import { route } from '../route.js';
import { countSubscriptions } from './subscription-list.js';

async function nextPaymentDate(books: Books): Promise<string | null> {
  const [first] = await books.select(recurringCharges, (query) =>
    query.whereNotNull('collect_on').where({ paused: 0 }).orderBy('collect_on').limit(1),
  );
  return first?.collect_on == null ? null : formatDay(first.collect_on);
}

/** These read whole tables, so they are apart from the overview, which the console asks for at every step. */
async function totalsOf(books: Books) {
  const rows = await books.values(transactions, (query) =>
    query.select('status').count().where({ type: 'CHARGE' }).groupBy('status'),
  );
  const chargesThatAre = (wanted: string) => Number(rows.find(([status]) => status === wanted)?.[1] ?? 0);
  return {
    active_subscriptions: await countSubscriptions(books, { search: '', status: 'active' }),
    approved_charges: chargesThatAre('AUTHORIZED') + chargesThatAre('COMPLETED'),
    declined_charges: chargesThatAre('FAILED'),
  };
}

export const overviewRoutes = [
  route({
    verb: 'get',
    path: '/{id}/overview',
    summary: 'Get an account with the date of its next payment',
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
    summary: 'Count the active subscriptions and the charges of both APIs',
    handle: async ({ runtime, account }) => runtime.directory.read((await account()).id, totalsOf),
  }),
];
