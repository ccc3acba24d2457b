import { h } from '../core/dom.js';
import { formatNumber, formatTime } from '../core/format.js';
import { choiceFilter, customerFilter, filteredList, textFilter } from '../parts/filtered-list.js';
import { builderLink, customerName, pageHeader } from '../parts/page.js';
import { none, table, twoLines } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

const FILTERS = {
  search: textFilter('Search customers', { placeholder: 'Name, email, company or ID' }),
  status: choiceFilter('Status', { active: 'Active', deleted: 'Deleted' }),
  customer_id: customerFilter,
};

function columnsFor(workspace) {
  const theirs = (list, { customer_id }, text) =>
    h('a', { href: workspace.link(`/${list}?customer_id=${customer_id}`) }, text);
  return {
    Customer: (customer) =>
      twoLines(
        [customerName(customer), ' ', customer.deleted && badge('Deleted')],
        [customer.email, customer.company].filter(Boolean).join(' · '),
      ),
    ID: ({ customer_id }) => h('code', customer_id),
    'Internal ID': ({ internal_id }) => (internal_id ? h('code', internal_id) : none()),
    Created: ({ created }) => formatTime(created, workspace.account.time_zone),
    Subscriptions: (customer) =>
      customer.subscriptions > 0
        ? theirs(
            'subscriptions',
            customer,
            `${formatNumber(customer.active_subscriptions)} of ${formatNumber(customer.subscriptions)} active`,
          )
        : none(),
    Charges: (customer) => theirs('charges', customer, 'Show'),
  };
}

export const customersPage = (workspace) => [
  pageHeader(
    'Customers',
    'Those of the legacy API, since /v1 has none.',
    builderLink(workspace, 'NewCustomer', 'New customer'),
  ),
  filteredList(workspace, '/customers', {
    filters: FILTERS,
    show: (customers) => table(columnsFor(workspace), customers, 'customer_id'),
    whenEmpty: () => empty('person', 'No customers yet', 'Recur, Charge and NewCustomer each make one.'),
  }),
];
