// Routes that show an account's records as the console needs them, with no trace in its request journal.
import { chargeRoutes } from './charges.js';
import { choiceRoutes } from './choices.js';
import { customerRoutes } from './customers.js';
import { overviewRoutes } from './overview.js';
import { planRoutes } from './plans.js';
import { sampleRoutes } from './samples.js';
import { subscriptionListRoutes } from './subscription-list.js';
import { subscriptionRoutes } from './subscription.js';

export const viewRoutes = [
  ...overviewRoutes,
  ...subscriptionListRoutes,
  ...subscriptionRoutes,
  ...chargeRoutes,
  ...customerRoutes,
  ...planRoutes,
  ...sampleRoutes,
  ...choiceRoutes,
];
