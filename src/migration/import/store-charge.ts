import type { Books } from '../../accounts/books.js';
import { countOccurrence, insertOccurrence } from '../../billing/pending-occurrence.js';
import { occurrences, recurringCharges, transactions, type RecurringCharge } from '../../billing/tables.js';
import { newTransaction } from '../../billing/transactions.js';
import { charges, subscriptions, type Charge } from '../../subscriptions/tables.js';
import { dayAt, type Instant } from '../../values/instant.js';
import type { Cents } from '../../values/money.js';
import { UnreadableRecord, type RecordReader } from './record-reader.js';
import { gatewayNamedBy, storeInner } from './store-catalogue.js';
import { standInCard } from './store-subscription.js';

function storePaidOccurrence(books: Books, recurringCharge: RecurringCharge, at: Instant, amount: Cents): number {
  const occurrence = insertOccurrence(books, recurringCharge, dayAt(at, books.account.time_zone), amount);
  books.update(occurrences, occurrence, { status: 'PAID', attempts: 1, last_attempt: at, created: at, modified: at });
  countOccurrence(books, recurringCharge, occurrence);
  return occurrence.id;
}

/** The subscriptions that the page names, and their recurring charges, must be loaded. */
export async function storeCharge(books: Books, record: RecordReader): Promise<Charge> {
  const [id, amount, created] = [record.number('id'), record.money('amount'), record.instant('date')];
  if (created === undefined) throw new UnreadableRecord('Left out, because it has no date.');
  const isPaid = record.oneOf('status', ['ok', 'failed']) === 'ok';
  const isRefunded = isPaid && record.text('refunded') === '1';
  const refunded_at = isRefunded ? (record.instant('refund_date') ?? created) : null;

  const subscription_id = record.optionalNumber('recurring_id') ?? null;
  const subscription = books.loadedIfAny(subscriptions, subscription_id);
  const recurringCharge = subscription && books.loaded(recurringCharges, subscription.recurring_charge_id);
  if (subscription_id !== null && !subscription) {
    record.odd(`It names subscription ${subscription_id}, which does not exist. It was kept.`);
    // No later subscription may take that ID, and with it this charge.
    books.account.last_ids[subscriptions.name] = Math.max(books.nextId(subscriptions) - 1, subscription_id);
  }

  const method = standInCard(books, record);
  const occurrence_id = recurringCharge && isPaid ? storePaidOccurrence(books, recurringCharge, created, amount) : null;
  const { reference, data, id: recurring_charge_id } = recurringCharge ?? {};
  const transaction = books.insert(transactions, {
    ...newTransaction(books, {
      amount,
      method,
      reference,
      data,
      recurring_charge_id,
      occurrence_id,
      attempt: occurrence_id && 1,
    }),
    created,
    modified: refunded_at ?? created,
    status: isPaid ? 'COMPLETED' : 'FAILED',
    failure_code: isPaid ? null : 'card_declined',
    amount_refunded: isRefunded ? amount : 0,
  });
  if (refunded_at !== null && amount > 0) {
    const stamps = { created: refunded_at, modified: refunded_at };
    books.insert(transactions, {
      ...newTransaction(books, { amount, method }),
      ...stamps,
      type: 'REFUND',
      charge_id: transaction.id,
    });
  }

  return books.insert(charges, {
    id,
    created,
    made_on: dayAt(created, books.account.time_zone),
    transaction_id: transaction.id,
    gateway_id: await gatewayNamedBy(books, record),
    customer_id: await storeInner(books, record, 'customer'),
    subscription_id,
    coupon: record.text('coupon'),
    card_last_four: record.text('card_last_four'),
    status: isRefunded ? 'refunded' : isPaid ? 'ok' : 'failed',
    refunded_at,
  });
}
