import type { Route } from '../route.js';
import { eventRoutes } from './events.js';
import { merchantRoutes } from './merchant.js';
import { occurrenceRoutes } from './occurrences.js';
import { paymentRoutes } from './payments.js';
import { recurringChargeUpdateRoutes } from './recurring-charge-updates.js';
import { recurringChargeRoutes } from './recurring-charges.js';
import { savedMethodRoutes } from './saved-methods.js';
import { signatureRoutes } from './signatures.js';
import { tokenRoutes } from './tokens.js';
import { transactionRoutes } from './transactions.js';

export const REST_ROUTES: Route[] = [
  ...recurringChargeRoutes,
  ...recurringChargeUpdateRoutes,
  ...occurrenceRoutes,
  ...paymentRoutes,
  ...transactionRoutes,
  ...signatureRoutes,
  ...savedMethodRoutes,
  ...tokenRoutes,
  ...eventRoutes,
  ...merchantRoutes,
];

/** For code that calls a route with no HTTP in between. */
export function restRoute(verb: string, path: string): Route {
  const route = REST_ROUTES.find((each) => each.verb === verb.toLowerCase() && each.path === path);
  if (!route) throw new Error(`There is no route ${verb} ${path}.`);
  return route;
}
