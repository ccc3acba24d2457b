import { chargeExamples, customerExamples, planExamples, subscriptionExamples } from './billing-examples.js';
import { clientExamples } from './client-examples.js';
import { emailExamples, gatewayExamples } from './setup-examples.js';

/**
 * An example has a `summary` and `fields(samples)`. `needs` names the samples without which it cannot work.
 * Samples are the account's own records, as the control API names them, and its `today`.
 */
export const EXAMPLE_GROUPS = {
  Subscriptions: subscriptionExamples,
  Charges: chargeExamples,
  Plans: planExamples,
  Customers: customerExamples,
  Gateways: gatewayExamples,
  Emails: emailExamples,
  Clients: clientExamples,
};

export const EXAMPLES = Object.assign({}, ...Object.values(EXAMPLE_GROUPS));

/** For each sample, what it is and the method whose example makes one. */
export const SAMPLE_SOURCES = {
  subscription: { noun: 'an active subscription', method: 'Recur' },
  plan: { noun: 'a plan', method: 'NewPlan' },
  customer: { noun: 'a customer', method: 'NewCustomer' },
  charge: { noun: 'a paid charge', method: 'Charge' },
  payer: { noun: 'a customer who has paid', method: 'Charge' },
  gateway: { noun: 'a gateway', method: 'NewGateway' },
  spare_gateway: { noun: 'a second gateway', method: 'NewGateway' },
  email: { noun: 'an email template', method: 'NewEmail' },
  client: { noun: 'a client', method: 'NewClient' },
};
