import type { Books } from '../accounts/books.js';
import { openPaidRecurringCharge, openRecurringCharge, type Terms } from '../billing/recurring-charges.js';
import type { Transaction } from '../billing/tables.js';
import { askProcessor, recordCharge } from '../billing/transactions.js';
import { toModernLabels, toModernTerms } from '../bridge/to-modern.js';
import { cancelSubscription } from './cancel.js';
import { declineReason, insertCharge, linksOf } from './charges.js';
import { useCoupon } from './coupons.js';
import { isFree, settleTerms, type Deal } from './deal.js';
import { dialectOf } from './dialect.js';
import { announce, queueEmails, queuePost } from './notices.js';
import type { Offer, RecurRequest } from './offer.js';
import { insertSubscription, paymentsInAll, urlFromPlan } from './subscription.js';
import { customers, subscriptions, type Charge, type Customer, type Subscription } from './tables.js';
import { intervalsBetween } from './term.js';

export type RecurResult = { offer: Offer } & (
  { declineReason: string } | { subscription: Subscription; charge?: Charge; newCustomer?: Customer }
);

const linksIn = ({ customer, gateway, plan, coupon }: Deal) => ({
  customer_id: customer.id,
  gateway_id: gateway.id,
  plan_id: plan?.id ?? null,
  coupon: coupon?.code ?? '',
});

const labelsFor = (books: Books, deal: Deal) => toModernLabels({ id: books.nextId(subscriptions), ...linksIn(deal) });

/** The card is put to the processor even when nothing is due today. */
async function takeFirstPayment(
  books: Books,
  deal: Deal,
): Promise<{ declineReason: string } | { transaction?: Transaction }> {
  const { offer, way, card: method, newCustomer } = deal;
  const labels = labelsFor(books, deal);
  const verdict = way === 'card' && !isFree(offer) ? await askProcessor(books, method, labels) : undefined;
  // With nothing up front and a price later, the first interval is free and leaves no charge record.
  const isDue = offer.start === books.today && (offer.dueNow > 0 || isFree(offer));
  const payment = isDue ? { amount: offer.dueNow, method } : undefined;
  const reason = declineReason(verdict);
  if (!reason) return { transaction: payment && recordCharge(books, { ...payment, ...labels }, verdict) };

  if (payment) insertCharge(books, recordCharge(books, payment, verdict), linksIn(deal));
  if (newCustomer) books.update(customers, newCustomer, { deleted: true });
  return { declineReason: reason };
}

async function openSubscription(
  books: Books,
  deal: Deal,
  asked: RecurRequest['recur'],
  firstPayment: Transaction | undefined,
): Promise<Subscription> {
  const { offer, plan } = deal;
  const dialect = dialectOf(books);
  const terms: Terms = {
    method: deal.card,
    offline: deal.way === 'booked',
    declines_allowed: books.account.failures_allowed,
    ...toModernTerms(offer),
    ...labelsFor(books, deal),
  };
  const recurringCharge =
    offer.start === books.today
      ? await openPaidRecurringCharge(books, terms, firstPayment)
      : await openRecurringCharge(books, terms, offer.start);
  const subscription = insertSubscription(books, recurringCharge, {
    notification_url: asked?.notification_url ?? urlFromPlan(plan, dialect),
    start_date: offer.start,
    end_date: offer.end,
    asked_end: asked?.end_date ?? null,
    number_occurrences: dialect.countsRealPayments
      ? paymentsInAll(recurringCharge)
      : Math.max(1, intervalsBetween(offer.start, offer.end, offer.interval)),
    ...linksIn(deal),
  });
  if (offer.dueNow > 0) books.update(subscriptions, subscription, { last_charge_date: books.today });
  return subscription;
}

async function useUpCouponAndRenewal(books: Books, deal: Deal, subscription: Subscription): Promise<void> {
  if (deal.coupon) useCoupon(books, deal.coupon, deal.customer.id);
  if (!deal.renewed) return;
  books.update(subscriptions, deal.renewed, { renewed: subscription.id });
  await cancelSubscription(books, deal.renewed, 'silently');
}

function announceStart(books: Books, subscription: Subscription, charge?: Charge, newCustomer?: Customer): void {
  if (newCustomer) {
    queueEmails(books, { action: 'new_customer', customerId: newCustomer.id });
    if (dialectOf(books).postsDocumentedExtras) queuePost(books, 'new_customer', subscription);
  }
  announce(books, 'new_recurring', subscription, charge);
  if (charge) announce(books, 'recurring_charge', subscription, charge);
}

export async function recur(books: Books, request: RecurRequest): Promise<RecurResult> {
  const deal = await settleTerms(books, request);
  const { offer, newCustomer } = deal;
  const payment = await takeFirstPayment(books, deal);
  if ('declineReason' in payment) return { offer, ...payment };

  const { transaction } = payment;
  const subscription = await openSubscription(books, deal, request.recur, transaction);
  const charge =
    transaction && insertCharge(books, transaction, { ...linksOf(subscription), coupon: subscription.coupon });
  await useUpCouponAndRenewal(books, deal, subscription);
  announceStart(books, subscription, charge, newCustomer);
  return { offer, subscription, charge, newCustomer };
}
