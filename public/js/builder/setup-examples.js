import { actingOn, standalone } from './example.js';

const onGateway = actingOn('gateway', 'gateway_id');
// These leave alone the gateway that the other examples charge on.
const onSpareGateway = actingOn('spare_gateway', 'gateway_id');

export const gatewayExamples = {
  TestConnection: standalone('Checks the keys and the default gateway.'),
  NewGateway: standalone(
    'Adds a PayPal gateway. For its checkout, send Charge or Recur with its gateway_id and no card.',
    {
      gateway_type: 'paypal_standard',
      enabled: 1,
      mode: 'test',
      user: 'any',
      pwd: 'any',
      signature: 'any',
      currency: 'USD',
    },
  ),
  GetGateway: onGateway('Reads one gateway.'),
  GetGateways: standalone('Lists gateways.'),
  UpdateGateway: onGateway('Renames, enables or disables a gateway.', { alias: 'Main', enabled: 1 }),
  MakeDefaultGateway: onSpareGateway('Chooses the gateway for calls that name none.'),
  DeleteGateway: onSpareGateway('Deletes a gateway, and cancels its subscriptions.'),
};

const onEmail = actingOn('email', 'email_id');

export const emailExamples = {
  NewEmail: standalone('Adds a template, which is filled in whenever its trigger fires.', {
    trigger: 'recurring_charge',
    email_subject: 'Your receipt for $[[AMOUNT]]',
    email_body: '<h2>Thank you, [[CUSTOMER_FIRST_NAME]]</h2><p>Your next payment is on [[NEXT_CHARGE_DATE]].</p>',
    from_name: 'Example Shop',
    from_email: 'billing@example.com',
    is_html: 1,
  }),
  GetEmail: onEmail('Reads one template.'),
  GetEmails: standalone('Lists templates.'),
  GetEmailVariables: standalone('Lists the variables that a trigger has.', { trigger: 'recurring_charge' }),
  UpdateEmail: onEmail('Changes a template.', { email_subject: 'Payment received' }),
  DeleteEmail: onEmail('Deletes a template.'),
};
