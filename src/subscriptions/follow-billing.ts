// Keeps the legacy records in step with what the daily run and the modern API do to the engine.
import type { Books } from '../accounts/books.js';
import type { RaisedEvent } from '../billing/events.js';
import { transactions, type RecurringCharge, type Transaction } from '../billing/tables.js';
import { isGivenBack } from '../billing/transactions.js';
import { toEndDate } from '../bridge/to-legacy.js';
import { groupBy } from '../values/collections.js';
import { markCancelled } from './cancel.js';
import { insertCharge, linksOf, markRefunded } from './charges.js';
import { dialectOf } from './dialect.js';
import { announce } from './notices.js';
import { hasMadeLastPayment } from './profile.js';
import { deactivate, paymentsInAll, planAhead } from './subscription.js';
import { charges, subscriptions, type Subscription } from './tables.js';

function followAttempt(books: Books, subscription: Subscription, transaction: Transaction): void {
  const charge = insertCharge(books, transaction, linksOf(subscription));
  if (charge.status === 'failed') return;
  books.update(subscriptions, subscription, { last_charge_date: books.today });
  announce(books, 'recurring_charge', subscription, charge);
}

function followUpdate(books: Books, subscription: Subscription, recurringCharge: RecurringCharge): void {
  const end_date = toEndDate(recurringCharge.schedule);
  if (end_date !== subscription.end_date) books.update(subscriptions, subscription, { end_date, asked_end: end_date });
  if (dialectOf(books).countsRealPayments) {
    books.update(subscriptions, subscription, { number_occurrences: paymentsInAll(recurringCharge) });
  }
}

function follow(
  books: Books,
  subscription: Subscription,
  recurringCharge: RecurringCharge,
  raised: RaisedEvent[],
): void {
  for (const { transaction } of raised) if (transaction) followAttempt(books, subscription, transaction);
  if (!subscription.active) return;
  const has = (type: string) => raised.some(({ event }) => event.type === type);

  if (has('recurring_charge.occurrence.paid') && hasMadeLastPayment(subscription, recurringCharge)) {
    deactivate(books, subscription);
  } else if (recurringCharge.status_reason !== 'user_canceled' && recurringCharge.status !== 'DELETED') {
    if (has('recurring_charge.updated')) followUpdate(books, subscription, recurringCharge);
    // Its reminders are resting or over, and a payment does not move its end.
    else if (subscription.remind_on === null) return;
    // In the daily run, reminders come after payments, so today's are still to be sent.
    planAhead(books, subscription, recurringCharge, books.account.run_unfinished ? books.today : books.tomorrow);
  } else if (raised.some(({ transaction }) => transaction?.status === 'FAILED')) {
    deactivate(books, subscription);
    announce(books, 'recurring_fail', subscription);
  } else {
    markCancelled(books, subscription, recurringCharge, 'with notice');
  }
}

/** Nearly every event of the daily run fails this test, and so costs no query. */
const mayChangeCharge = ({ event, transaction }: RaisedEvent) =>
  event.type === 'transaction.voided' ||
  event.type === 'transaction.updated' ||
  (event.type === 'transaction.failed' && transaction?.approved) ||
  (event.type === 'transaction.completed' && transaction?.captured_by_hand);

/**
 * The legacy API has only whole refunds. A charge counts as refunded while all of it is given back or voided.
 * One that fails to settle has failed, and its subscription goes on.
 */
async function followCharges(books: Books, raised: RaisedEvent[]): Promise<void> {
  const transactionIds = raised.filter(mayChangeCharge).map(({ event }) => event.subject_id);
  for (const charge of await books.findBy(charges, 'transaction_id', transactionIds)) {
    const transaction = await books.get(transactions, charge.transaction_id);
    if (transaction.status === 'FAILED') books.update(charges, charge, { status: 'failed', refunded_at: null });
    else markRefunded(books, charge, isGivenBack(transaction));
  }
}

export async function followBilling(books: Books, raised: RaisedEvent[]): Promise<void> {
  await followCharges(books, raised);
  const byRecurringCharge = groupBy(
    raised.filter((each) => each.recurringCharge),
    (each) => each.recurringCharge?.id ?? 0,
  );
  for (const subscription of await books.findBy(subscriptions, 'recurring_charge_id', [...byRecurringCharge.keys()])) {
    const theirs = byRecurringCharge.get(subscription.recurring_charge_id) ?? [];
    const recurringCharge = theirs[0]?.recurringCharge;
    if (recurringCharge) follow(books, subscription, recurringCharge, theirs);
  }
}
