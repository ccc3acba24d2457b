import type { Method } from './method.js';
import * as charges from './methods/charges.js';
import * as clients from './methods/clients.js';
import * as customers from './methods/customers.js';
import * as emails from './methods/emails.js';
import * as gateways from './methods/gateways.js';
import * as plans from './methods/plans.js';
import * as recurring from './methods/recurring.js';

/** Every legacy method by name. Exporting one from a file in `methods/` adds it. */
export const METHODS: Record<string, Method> = {
  ...recurring,
  ...plans,
  ...customers,
  ...charges,
  ...gateways,
  ...emails,
  ...clients,
};

const NAMES = new Map(Object.keys(METHODS).map((name) => [name.toLowerCase(), name]));

/** The proper spelling of a method's name, which clients send in any letter case. */
export const methodName = (type: string): string | undefined => NAMES.get(type.toLowerCase());
