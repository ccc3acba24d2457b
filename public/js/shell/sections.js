import { builderPage } from '../builder/page.js';
import { chargesPage } from '../pages/charges.js';
import { comparePage } from '../pages/compare.js';
import { couponsPage } from '../pages/coupons.js';
import { customersPage } from '../pages/customers.js';
import { emailsPage } from '../pages/emails.js';
import { faultsPage } from '../pages/faults.js';
import { migrationPage } from '../pages/migration.js';
import { notificationsPage } from '../pages/notifications.js';
import { overviewPage } from '../pages/overview.js';
import { plansPage } from '../pages/plans.js';
import { requestsPage } from '../pages/requests.js';
import { subscriptionPage } from '../pages/subscription.js';
import { subscriptionsPage } from '../pages/subscriptions.js';

/** The navigation, by group. `page` is the part of the address after the account, and `showItem` serves the next. */
export const GROUPS = {
  Billing: [
    { page: '', title: 'Overview', icon: 'home', show: overviewPage },
    {
      page: 'subscriptions',
      title: 'Subscriptions',
      icon: 'repeat',
      show: subscriptionsPage,
      showItem: subscriptionPage,
    },
    { page: 'charges', title: 'Charges', icon: 'card', show: chargesPage },
    { page: 'customers', title: 'Customers', icon: 'person', show: customersPage },
    { page: 'plans', title: 'Plans', icon: 'layers', show: plansPage },
    { page: 'coupons', title: 'Coupons', icon: 'tag', show: couponsPage },
  ],
  Traffic: [
    { page: 'requests', title: 'Requests', icon: 'list', show: requestsPage },
    { page: 'notifications', title: 'Notifications', icon: 'bell', show: notificationsPage },
    { page: 'emails', title: 'Emails', icon: 'mail', show: emailsPage },
  ],
  Tools: [
    { page: 'builder', title: 'Request builder', icon: 'code', show: builderPage },
    { page: 'faults', title: 'Faults', icon: 'bolt', show: faultsPage, count: (account) => account.waiting_faults },
    { page: 'compare', title: 'Compare', icon: 'compare', show: comparePage },
    { page: 'migration', title: 'Migration', icon: 'route', show: migrationPage },
  ],
};

export const SECTIONS = Object.values(GROUPS).flat();
