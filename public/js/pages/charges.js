import { h } from '../core/dom.js';
import { asLabel, formatMoney, formatTime } from '../core/format.js';
import { choiceFilter, customerFilter, filteredList, subscriptionFilter, textFilter } from '../parts/filtered-list.js';
import { builderLink, checkoutLink, customerLink, pageHeader, subscriptionLink } from '../parts/page.js';
import { none, table, twoLines } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

const FILTERS = {
  search: textFilter('Search charges', { placeholder: 'Name, email, ID or last four digits' }),
  status: choiceFilter('Status', {
    approved: 'Approved',
    declined: 'Declined',
    refunded: 'Refunded',
    voided: 'Voided',
    pending: 'Pending',
  }),
  recurring_id: subscriptionFilter,
  customer_id: customerFilter,
};

const TONES = { approved: 'good', declined: 'bad', pending: 'warning' };

function outcome(charge) {
  const { status, reason, amount_refunded } = charge;
  const detail =
    Number(amount_refunded) > 0 ? `${formatMoney(amount_refunded)} refunded` : (reason ?? checkoutLink(charge));
  return [badge(asLabel(status), TONES[status]), detail && h('div.muted.small', detail)];
}

const columnsFor = (workspace) => ({
  Customer: (charge) => twoLines(customerLink(workspace, charge), charge.last_four && `···· ${charge.last_four}`),
  ID: ({ charge_id, modern_id }) => h('code', charge_id ?? modern_id),
  Amount: ({ amount }) => twoLines(formatMoney(amount)),
  Subscription: ({ recurring_id }) => (recurring_id ? subscriptionLink(workspace, recurring_id) : none()),
  Time: ({ created }) => formatTime(created, workspace.account.time_zone),
  Status: outcome,
});

export const chargesPage = (workspace) => [
  pageHeader(
    'Charges',
    'Every attempt to take money, whichever API made it.',
    builderLink(workspace, 'Charge', 'New charge'),
  ),
  filteredList(workspace, '/charges', {
    filters: FILTERS,
    show: (charges) => table(columnsFor(workspace), charges, 'modern_id'),
    whenEmpty: () => empty('card', 'No charges yet', "Call Charge, or move the clock to a subscription's payment."),
  }),
];
