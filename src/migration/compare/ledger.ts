import type { Books } from '../../accounts/books.js';
import { lastFourOf, type PaymentMethod } from '../../billing/payment-method.js';
import { CURRENCY } from '../../billing/resources.js';
import { recurringCharges, transactions, type Transaction } from '../../billing/tables.js';
import { totalOf } from '../../billing/transactions.js';
import { preloadCustomersAndPlans, preloadFor } from '../../subscriptions/lookup.js';
import {
  charges,
  customers,
  gateways,
  subscriptions,
  type Customer,
  type Gateway,
} from '../../subscriptions/tables.js';
import { ensure } from '../../values/collections.js';
import { UserError } from '../../values/errors.js';
import { dayAt } from '../../values/instant.js';
import { fold } from '../../values/text.js';
import type { Payment } from '../calendar.js';
import { seriesOf, type Series } from './series.js';

/** About 150 MB. */
const MAX_PAYMENTS = 2_000_000;

export interface Entry extends Payment {
  recurringChargeId: number | null;
}

/** Someone as one account knows them. Several can turn out to be one payer. */
export interface Party {
  /** Folded. An email or a name that is not known is empty. */
  email: string;
  name: string;
  lastFour: string;
  entries: Entry[];
  recurringChargeIds: number[];
}

export const nameOn = (method: PaymentMethod | null, customer: Customer | undefined): string =>
  (method?.name ?? `${customer?.first_name ?? ''} ${customer?.last_name ?? ''}`).trim().replace(/\s+/g, ' ');

export function foreignCurrencyOf(gateway: Gateway | undefined): string | undefined {
  const currency = gateway?.currency?.toUpperCase();
  return currency && currency !== CURRENCY ? currency : undefined;
}

/**
 * What a transaction means to its payer. A declined renewal counts, once, since a better card would have paid it.
 * A void is a refund on the same day, and a hold is nothing until it is captured.
 *
 * @param charge The transaction itself, or the charge that it refunds.
 */
function movementsIn(transaction: Transaction, charge: Transaction): Omit<Payment, 'date'>[] {
  const { type, status, auto_capture, attempt } = transaction;
  const amount = totalOf(transaction);
  const kind = charge.approved ? undefined : 'recorded';
  if (amount === 0) return [];
  if (status === 'FAILED') return attempt === 1 ? [{ amount, status: 'declined' }] : [];
  if (type === 'REFUND') return status === 'VOIDED' ? [] : [{ amount: -amount, status: kind }];
  if (!auto_capture && status !== 'COMPLETED') return [];
  return (status === 'VOIDED' ? [amount, -amount] : [amount]).map((amount) => ({ amount, status: kind }));
}

/** Who paid what in one account, in a small part of the room that its records take. */
export class Ledger {
  readonly parties = new Map<string, Party>();
  /** By recurring charge. */
  readonly series = new Map<number, Series>();
  /** From the email that came with a card to the one that its customer has since been given. */
  readonly laterEmails = new Map<string, string>();
  payments = 0;

  async enter(books: Books, batch: Transaction[]): Promise<void> {
    const chargeIdOf = ({ id, charge_id }: Transaction) => charge_id ?? id;
    await preloadFor(books, batch, transactions, chargeIdOf);
    const legacyCharges = await books.findBy(charges, 'transaction_id', batch.map(chargeIdOf));
    await preloadFor(books, legacyCharges, customers, ({ customer_id }) => customer_id);
    await preloadFor(books, legacyCharges, gateways, ({ gateway_id }) => gateway_id);
    const byTransaction = new Map(legacyCharges.map((charge) => [charge.transaction_id, charge]));

    for (const transaction of batch) {
      const charge = books.loadedIfAny(transactions, transaction.charge_id) ?? transaction;
      const { customer_id = null, gateway_id = null } = byTransaction.get(charge.id) ?? {};
      const party = this.#partyFor(charge.method, books.loadedIfAny(customers, customer_id));
      const currency = foreignCurrencyOf(books.loadedIfAny(gateways, gateway_id));
      const date = dayAt(transaction.created, books.account.time_zone);
      for (const { amount, status } of movementsIn(transaction, charge)) {
        party.entries.push({ date, amount, status, currency, recurringChargeId: transaction.recurring_charge_id });
        this.payments++;
      }
    }
    if (this.payments > MAX_PAYMENTS) {
      const limit = MAX_PAYMENTS.toLocaleString('en-US');
      throw new UserError(`An account has over ${limit} payments, which is too many. Compare fewer days.`, 413);
    }
  }

  /** Notes how each recurring charge ended up. Its payer is known to the account even if nothing was paid. */
  async enterSeries(books: Books): Promise<void> {
    const replaced = new Map<number, Series>();
    for await (const batch of books.scan(recurringCharges)) {
      const ids = batch.map(({ id }) => id);
      const legacy = await books.findBy(subscriptions, 'recurring_charge_id', ids);
      await preloadCustomersAndPlans(books, legacy);
      const byRecurringCharge = new Map(legacy.map((subscription) => [subscription.recurring_charge_id, subscription]));

      for (const recurringCharge of batch) {
        const subscription = byRecurringCharge.get(recurringCharge.id);
        const own = seriesOf(books, recurringCharge, subscription);
        const earlier = subscription && replaced.get(subscription.id);
        const series = earlier
          ? Object.assign(earlier, own, { firstPriceOn: earlier.firstPriceOn ?? own.firstPriceOn })
          : own;
        if (subscription?.updated) replaced.set(subscription.updated, series);
        this.series.set(recurringCharge.id, series);
        const customer = books.loadedIfAny(customers, subscription?.customer_id ?? null);
        this.#partyFor(recurringCharge.method, customer).recurringChargeIds.push(recurringCharge.id);
      }
    }
  }

  #partyFor(method: PaymentMethod | null, customer: Customer | undefined): Party {
    const onCard = fold(method?.email?.trim() ?? '');
    const email = fold(customer?.email ?? '') || onCard;
    if (onCard && onCard !== email) this.laterEmails.set(onCard, email);
    const [name, lastFour] = [nameOn(method, customer), method ? lastFourOf(method) : ''];
    return ensure(this.parties, JSON.stringify([email, name, lastFour]), () => ({
      email,
      name,
      lastFour,
      entries: [],
      recurringChargeIds: [],
    }));
  }
}
