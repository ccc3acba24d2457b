import { h } from '../core/dom.js';
import { formatDate, formatInterval, formatMoney } from '../core/format.js';
import { rememberInAddress } from '../core/route.js';
import { optionsFor } from '../parts/fields.js';
import { builderLink, pageHeader, subscriptionLink } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { none, table, twoLines } from '../parts/records.js';
import { reloadRegion } from '../parts/region.js';
import { badge, empty } from '../parts/states.js';

const TYPING_PAUSE_MS = 200;
const STATUSES = { '': 'All', active: 'Active', ended: 'Ended' };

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

export function subscriptionsPage(workspace, { query }) {
  let typingTimer;
  const search = h('input', {
    type: 'search',
    'aria-label': 'Search subscriptions',
    placeholder: 'Name, email, company or ID',
    maxlength: 255,
    value: query.get('search'),
    oninput() {
      clearTimeout(typingTimer);
      typingTimer = setTimeout(applyFilters, TYPING_PAUSE_MS);
    },
  });
  const status = h(
    'select',
    { 'aria-label': 'Status', onchange: applyFilters },
    optionsFor(STATUSES, query.get('status')),
  );
  const filters = () => ({ search: search.value, status: status.value });

  function applyFilters() {
    if (!list.isConnected) return;
    rememberInAddress({ ...filters(), page: null });
    reloadRegion(list);
  }

  const list = pagedList({
    read: (paging) => workspace.get('/subscriptions', { ...paging, ...filters() }),
    show: (rows) => table(columnsFor(workspace), rows),
    whenEmpty: () =>
      search.value || status.value
        ? empty('search', 'No subscription matches', 'Try fewer words, or another status.')
        : empty('repeat', 'No subscriptions yet', 'Call Recur from your client, or send the ready example.'),
  });

  return [
    pageHeader(
      'Subscriptions',
      'One set of books, whichever API made them.',
      builderLink(workspace, 'Recur', 'New subscription', '.primary'),
    ),
    h('div.filters', { role: 'search' }, search, status),
    list,
  ];
}
