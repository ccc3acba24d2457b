// Routes that show an account's records as the console needs them, with no trace in its request journal.
import { plans } from '../../../subscriptions/tables.js';
import { formatMoney } from '../../../values/money.js';
import { listOf, paging, route } from '../route.js';

export const viewRoutes = [
  route({
    verb: 'get',
    path: '/{id}/plans',
    summary: 'List the plans',
    query: paging,
    handle: async ({ runtime, account, query }) =>
      runtime.directory.read((await account()).id, (books) =>
        listOf(books, plans, query, (plan) => ({ ...plan, amount: formatMoney(plan.amount) })),
      ),
  }),
];
