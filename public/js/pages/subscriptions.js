import { h } from '../core/dom.js';
import { formatDate, formatInterval, formatMoney } from '../core/format.js';
import { choiceFilter, customerFilter, filteredList, linkFilter, textFilter } from '../parts/filtered-list.js';
import { builderLink, customerName, pageHeader, subscriptionLink } from '../parts/page.js';
import { none, table, twoLines } from '../parts/records.js';
import { empty } from '../parts/states.js';
import { subscriptionStatus } from './subscription-state.js';

const FILTERS = {
  search: textFilter('Search subscriptions', { placeholder: 'Name, email, company or ID' }),
  status: choiceFilter('Status', {
    active: 'Active',
    ended: 'Ended',
    last_payment_failed: 'Last payment failed',
    awaiting_buyer: 'Waiting for buyer',
  }),
  customer_id: customerFilter,
  next_payment: linkFilter((date) => `Next payment on ${formatDate(date)}`),
};

const columnsFor = (workspace) => ({
  Customer: (row) =>
    twoLines(subscriptionLink(workspace, row.recurring_id ?? row.modern_id, customerName(row)), row.email),
  ID: ({ recurring_id }) => (recurring_id ? h('code', recurring_id) : none('/v1 only')),
  Plan: ({ plan }) => plan ?? none(),
  Amount: (row) => twoLines(formatMoney(row.amount), formatInterval(row.interval_delay, row.interval_unit)),
  'Next payment': ({ next_payment }) => (next_payment ? formatDate(next_payment) : none()),
  Status: subscriptionStatus,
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
