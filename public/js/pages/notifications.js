import { notificationRow } from '../parts/delivery.js';
import { pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { disclosureList } from '../parts/records.js';
import { empty } from '../parts/states.js';

export const notificationsPage = (workspace) => [
  pageHeader('Notifications', 'Legacy notifications and modern webhooks, with what your server answered.'),
  pagedList({
    read: (paging) => workspace.get('/notifications', paging),
    show: (notifications) => disclosureList(notifications, (notification) => notificationRow(workspace, notification)),
    whenEmpty: () =>
      empty(
        'bell',
        'Nothing has been sent',
        'Give a plan or a subscription a notification_url, or set test_events_urls at /v1/merchant for webhooks.',
      ),
  }),
];
