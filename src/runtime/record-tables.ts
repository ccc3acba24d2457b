import { merchants } from '../billing/merchant.js';
import {
  events,
  occurrences,
  recurringCharges,
  savedMethods,
  signatures,
  tokens,
  transactions,
} from '../billing/tables.js';
import { deliveries } from '../delivery/outbox.js';
import type { Table } from '../store/table.js';
import {
  charges,
  checkouts,
  couponUses,
  coupons,
  customers,
  emailTemplates,
  gateways,
  importOddities,
  imports,
  plans,
  subscriptions,
} from '../subscriptions/tables.js';

/** An account's records: what a snapshot holds and a reset removes. The request journal is not among them. */
export const RECORD_TABLES: readonly Table[] = [
  merchants,
  gateways,
  plans,
  coupons,
  couponUses,
  emailTemplates,
  customers,
  subscriptions,
  charges,
  checkouts,
  recurringCharges,
  occurrences,
  transactions,
  signatures,
  savedMethods,
  tokens,
  events,
  deliveries,
  importOddities,
  imports,
];
