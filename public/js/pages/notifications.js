import { notificationRow, statusFilter } from '../parts/delivery.js';
import { apiFilter, choiceFilter, filteredList, subscriptionFilter } from '../parts/filtered-list.js';
import { pageHeader } from '../parts/page.js';
import { disclosureList } from '../parts/records.js';
import { empty } from '../parts/states.js';

const filtersFor = ({ actions, event_types }) => ({
  status: statusFilter(),
  action: choiceFilter('Action', [...actions, ...event_types]),
  api: apiFilter,
  recurring_id: subscriptionFilter,
});

export const notificationsPage = (workspace) => [
  pageHeader('Notifications', 'Legacy notifications and modern webhooks, with what your server answered.'),
  filteredList(workspace, '/notifications', {
    filters: filtersFor(workspace.choices),
    show: (notifications) => disclosureList(notifications, (notification) => notificationRow(workspace, notification)),
    whenEmpty: () =>
      empty(
        'bell',
        'Nothing has been sent',
        'Give a plan or a subscription a notification_url, or set test_events_urls at /v1/merchant for webhooks.',
      ),
  }),
];
