import { h } from '../core/dom.js';
import { formatDate, formatInterval, formatMoney } from '../core/format.js';
import { choiceFilter, filteredList, textFilter } from '../parts/filtered-list.js';
import { builderLink, pageHeader, subscriptionLink } from '../parts/page.js';
import { none, table, twoLines } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

const FILTERS = {
  search: textFilter('Search subscriptions', { placeholder: 'Name, email, company or ID' }),
  status: choiceFilter('Status', { active: 'Active', ended: 'Ended' }),
};

export const customerName = ({ name }) => name || 'Unnamed customer';

export function subscriptionBadge({ active, paused }) {
  if (!active) return badge('Ended');
  return paused ? badge('Paused', 'warning') : badge('Active', 'good');
}

const columnsFor = (workspace) => ({
  Customer: (row) =>
    twoLines(subscriptionLink(workspace, row.recurring_id ?? row.modern_id, customerName(row)), row.email),
  ID: ({ recurring_id }) => (recurring_id ? h('code', recurring_id) : none('/v1 only')),
  Plan: ({ plan }) => plan ?? none(),
  Amount: (row) => twoLines(formatMoney(row.amount), formatInterval(row.interval_delay, row.interval_unit)),
  'Next payment': ({ next_payment }) => (next_payment ? formatDate(next_payment) : none()),
  Status: subscriptionBadge,
});

export const subscriptionsPage = (workspace) => [
  pageHeader(
    'Subscriptions',
    'One set of books, whichever API made them.',
    builderLink(workspace, 'Recur', 'New subscription', '.primary'),
  ),
  filteredList(workspace, '/subscriptions', {
    filters: FILTERS,
    show: (rows) => table(columnsFor(workspace), rows, 'modern_id'),
    whenEmpty: () => empty('repeat', 'No subscriptions yet', 'Call Recur from your client, or send the ready example.'),
  }),
];
