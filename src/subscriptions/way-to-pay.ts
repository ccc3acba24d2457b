import type { Books } from '../accounts/books.js';
import type { Cents } from '../values/money.js';
import type { PayerRequest } from './customers.js';
import { LegacyError } from './errors.js';
import { gatewayTypeOf } from './gateway-types.js';
import type { Gateway } from './tables.js';

/** What Charge and Recur have in common. */
export interface ChargeRequest extends PayerRequest {
  amount: Cents;
  gateway_id?: number;
  coupon?: string;
  customer_ip_address?: string;
}

/** A card is put to the test processor. What is `booked` counts as paid with no question asked. */
export type WayToPay = 'card' | 'booked';

export function wayToPay(_books: Books, gateway: Gateway, request: Pick<ChargeRequest, 'credit_card'>): WayToPay {
  const type = gatewayTypeOf(gateway.type);
  return type.isOffline || (type.needsNoCard && !type.hasCheckout && !request.credit_card) ? 'booked' : 'card';
}

export const missingCard = (): LegacyError =>
  new LegacyError(1004, 'credit_card is required, unless nothing is to be paid or the gateway needs no card.');
