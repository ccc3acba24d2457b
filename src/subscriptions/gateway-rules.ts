// What the real server refuses on account of a gateway or its type.
import type { Books } from '../accounts/books.js';
import type { CardDetails } from '../billing/payment-method.js';
import { transactions } from '../billing/tables.js';
import { dialectOf } from './dialect.js';
import { LegacyError } from './errors.js';
import { gatewayTypeOf } from './gateway-types.js';
import { gatewayFor } from './gateways.js';
import { gateways, subscriptions, type Charge, type Gateway, type Subscription } from './tables.js';
import type { ChargeRequest } from './way-to-pay.js';

const isStrict = (books: Books) => dialectOf(books).refusesWhatOriginalRefuses;

const describe = ({ id, type }: Gateway) => `gateway_id ${id}, of the type ${type},`;

/**
 * Visa, Mastercard, American Express, Discover and Diners Club. The real server takes a brand's first digits in any
 * order, so 1234567809876543 passes for a Mastercard and sixteen zeros for a Discover card.
 */
const BRANDS = [/^4\d{12,15}$/, /^[1-5]{2}\d{14}$/, /^[347]{2}\d{13}$/, /^[016]{4}\d{12}$/, /^[0368]{2}\d{12}$/];

export function checkBrand(books: Books, card: CardDetails | undefined): void {
  if (card && isStrict(books) && !BRANDS.some((brand) => brand.test(card.number))) {
    throw new LegacyError(5008, 'credit_card.card_num has the first digits and the length of no known brand.');
  }
}

export function checkPayer(books: Books, gateway: Gateway, request: ChargeRequest, hasCustomer: boolean): void {
  checkBrand(books, request.credit_card);
  if (!isStrict(books)) return;
  const { needsCustomer, needsIpAddress } = gatewayTypeOf(gateway.type);
  if (needsCustomer && !hasCustomer) throw new LegacyError(5018, `${describe(gateway)} needs customer_id or customer.`);
  if (needsIpAddress && !request.customer_ip_address) {
    throw new LegacyError(5019, `${describe(gateway)} needs customer_ip_address.`);
  }
}

export function checkSettings(books: Books, type: string, isGiven: (name: string) => boolean): void {
  const missing = ['enabled', ...gatewayTypeOf(type).settings].filter((name) => !isGiven(name));
  if (missing.length > 0 && isStrict(books)) {
    throw new LegacyError(1004, `A gateway of this type needs ${missing.join(', ')}.`);
  }
}

/** @param gatewayId The gateway that it is to move to, if that is another. */
export async function checkUpdatable(books: Books, subscription: Subscription, gatewayId?: number): Promise<void> {
  const gateway = await books.get(gateways, gatewayId ?? subscription.gateway_id);
  if (subscription.profile || (isStrict(books) && gatewayTypeOf(gateway.type).refusesUpdates)) {
    throw new LegacyError(5016, `${describe(gateway)} allows no change to a subscription.`);
  }
}

/** In either dialect, what a buyer has paid at a checkout cannot be given back from here. */
export async function wasPaidAtCheckout(books: Books, charge: Charge): Promise<boolean> {
  const { method, amount } = await books.get(transactions, charge.transaction_id);
  if (method !== null || amount === 0) return false;
  const subscription = await books.find(subscriptions, charge.subscription_id);
  if (subscription) return subscription.profile !== null;
  return gatewayTypeOf((await books.find(gateways, charge.gateway_id))?.type ?? '').hasCheckout === true;
}

export async function checkRefundable(books: Books, charge: Charge): Promise<void> {
  const isRefused = isStrict(books)
    ? gatewayTypeOf((await gatewayFor(books, charge.gateway_id)).type).refusesRefunds
    : await wasPaidAtCheckout(books, charge);
  if (isRefused)
    throw new LegacyError(5020, `${describe(await books.get(gateways, charge.gateway_id))} allows no refunds.`);
}
