import type { Paging } from '../../subscriptions/list-query.js';
import { definedIn } from '../../values/collections.js';
import type { Draft } from './draft.js';

const ORDERS = new Map([
  ['', 'created'],
  ['date', 'created'],
  ['amount', 'amount'],
]);

/** GetRecurrings, as far as the list in /v1 can follow it. */
export function listRecurringCharges(draft: Draft): void {
  const fields = draft.outcome.fields as unknown as Paging & { id?: number; active: boolean };
  const { id, active, offset, limit, sort = '', sort_dir, ...filters } = fields;
  const query = {
    status: active ? 'ACTIVE' : 'COMPLETED',
    ...(id !== undefined && { reference: String(id) }),
    order_by: (sort_dir === 'desc' ? '-' : '') + (ORDERS.get(sort) ?? 'created'),
    page: String(Math.floor(offset / limit) + 1),
    page_size: String(limit),
  };
  draft.requests.push({ method: 'GET', route: '/recurring/charges', params: {}, query });

  const lost = [
    ...Object.keys(definedIn(filters)).map((name) => `filter by ${name}`),
    ...(ORDERS.has(sort) ? [] : ['sort by a customer']),
    ...(offset % limit === 0 ? [] : ['start in the middle of a page']),
  ];
  if (lost.length > 0) draft.note('filter', `/v1 cannot ${lost.join(', or ')}. Do that in your own code.`);
  draft.note(
    'filter',
    'A subscription whose last payment is made stays active until its end, but is COMPLETED in /v1.',
  );
}
