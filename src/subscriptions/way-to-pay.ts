import type { Books } from '../accounts/books.js';
import type { Card } from '../billing/payment-method.js';
import { toCardLastFour } from '../bridge/to-legacy.js';
import type { Cents } from '../values/money.js';
import type { PayerRequest } from './customers.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { gatewayTypeOf } from './gateway-types.js';
import type { Gateway } from './tables.js';

/** What Charge and Recur have in common. */
export interface ChargeRequest extends PayerRequest {
  amount: Cents;
  gateway_id?: number;
  coupon?: string;
  customer_ip_address?: string;
  return_url?: string;
  cancel_url?: string;
}

/** A card is put to the test processor, and a checkout to the buyer. What is `booked` simply counts as paid. */
export type WayToPay = 'card' | 'checkout' | 'booked';

export function wayToPay(books: Books, gateway: Gateway, { credit_card, return_url }: ChargeRequest): WayToPay {
  const { hasCheckout, isOffline, needsNoCard } = gatewayTypeOf(gateway.type);
  if (!hasCheckout) return isOffline || (needsNoCard && !credit_card) ? 'booked' : 'card';
  // A caller who sends a card and no `return_url` expects no redirect. The real server sends one all the same.
  return credit_card && !return_url && !dialectOf(books).copiesCostlyQuirks ? 'card' : 'checkout';
}

/** With no card, the real server leaves a request's own charge without digits. The daily run's have `0`. */
export const digitsSent = (books: Books, way: WayToPay, card: Card | null): string =>
  !card && (way === 'checkout' || dialectOf(books).copiesCostlyQuirks) ? '' : toCardLastFour(card);

export const missingCard = (): LegacyError =>
  new LegacyError(1004, 'credit_card is required, unless nothing is to be paid or the gateway needs no card.');
