// OpenGateway's gateway types. Behind each of them, here, stands the test processor.

export interface GatewayType {
  /** What a gateway is called when it is given no alias. */
  alias: string;
  /** The fields that NewGateway and UpdateGateway take besides `enabled` and `alias`. */
  settings: readonly string[];
  /** The buyer pays on the emulator's checkout page. SagePay's and 2Checkout's own pages are left out. */
  hasCheckout?: true;
  /** The provider takes later payments by itself, and the server only books them. */
  billsItself?: true;
  /** Every payment is booked as paid, and no processor is asked. */
  isOffline?: true;
  needsNoCard?: true;
  needsCustomer?: true;
  needsIpAddress?: true;
  refusesUpdates?: true;
  refusesRefunds?: true;
}

const CARDS = ['accept_visa', 'accept_mc', 'accept_discover', 'accept_amex'];
const CARDS_AND_DINERS = [...CARDS, 'accept_dc'];

export const GATEWAY_TYPES: Readonly<Record<string, GatewayType>> = {
  authnet: { alias: 'Authorize.net', settings: ['mode', 'login_id', 'transaction_key', ...CARDS_AND_DINERS] },
  edgil: {
    alias: 'Edgil (Java) Gateway',
    settings: ['mode', 'url', 'port', 'login_id', 'password', 'merchant_id', 'oep_id', ...CARDS_AND_DINERS],
    needsCustomer: true,
  },
  eway: {
    alias: 'eWAY',
    settings: ['mode', 'customer_id', 'username', 'password', ...CARDS_AND_DINERS],
    needsCustomer: true,
    refusesRefunds: true,
  },
  exact: { alias: 'E-xact', settings: ['terminal_id', 'password', ...CARDS_AND_DINERS] },
  freshbooks: {
    alias: 'Online Invoicing with FreshBooks',
    settings: ['api_url', 'auth_token', 'item_name', 'item_description'],
    needsNoCard: true,
    needsCustomer: true,
  },
  jetpayi5: {
    alias: 'JetPayi5',
    settings: ['mode', 'merchcomp', 'accessid', ...CARDS],
    needsNoCard: true,
    needsCustomer: true,
    needsIpAddress: true,
  },
  // The real server stores this alias with its ampersand already escaped.
  offline: { alias: 'Offline, Cheque, &amp; Money Order', settings: [], isOffline: true, needsNoCard: true },
  pacnet: { alias: 'Pacnet', settings: ['username', 'password', 'prn', 'currency', ...CARDS_AND_DINERS] },
  payleap: {
    alias: 'PayLeap',
    settings: ['mode', 'customer_id', 'username', 'password', ...CARDS_AND_DINERS],
    needsCustomer: true,
    refusesRefunds: true,
  },
  paypal: {
    alias: 'PayPal Pro',
    settings: ['mode', 'user', 'pwd', 'signature', 'currency', ...CARDS_AND_DINERS],
    billsItself: true,
    needsCustomer: true,
    needsIpAddress: true,
    refusesUpdates: true,
  },
  paypal_standard: {
    alias: 'PayPal Express Checkout',
    settings: ['mode', 'user', 'pwd', 'signature', 'currency'],
    hasCheckout: true,
    billsItself: true,
    needsNoCard: true,
    refusesUpdates: true,
    refusesRefunds: true,
  },
  payway: {
    alias: 'PayWay',
    settings: ['mode', 'username', 'password', 'merchant_id', ...CARDS_AND_DINERS],
    needsCustomer: true,
    refusesUpdates: true,
    refusesRefunds: true,
  },
  quantum: {
    alias: 'Quantum Gateway',
    settings: ['mode', 'gateway_login', 'vault_key', 'restrict_key', ...CARDS],
    needsCustomer: true,
    needsIpAddress: true,
    refusesUpdates: true,
    refusesRefunds: true,
  },
  sagepay: {
    alias: 'SagePay',
    settings: ['mode', 'vendor', 'currency', '_3dsecure', ...CARDS_AND_DINERS],
    needsCustomer: true,
    refusesRefunds: true,
  },
  stripe_gw: {
    alias: 'Stripe',
    settings: ['mode', 'test_api_key', 'live_api_key', ...CARDS],
    needsNoCard: true,
    needsCustomer: true,
    needsIpAddress: true,
  },
  twocheckout: {
    alias: '2Checkout',
    settings: ['mode', 'username', 'password', 'merchant_id', 'currency'],
    billsItself: true,
    needsNoCard: true,
    needsCustomer: true,
    refusesUpdates: true,
  },
  wirecard: {
    alias: 'Wirecard',
    settings: ['mode', 'gateway_url', 'username', 'password', 'businesscasesignature', 'currency', ...CARDS_AND_DINERS],
    needsCustomer: true,
    needsIpAddress: true,
  },
};

/** Any other name is a plain test processor. */
export const gatewayTypeOf = (name: string): GatewayType =>
  (Object.hasOwn(GATEWAY_TYPES, name) ? GATEWAY_TYPES[name] : undefined) ?? { alias: name, settings: [] };
