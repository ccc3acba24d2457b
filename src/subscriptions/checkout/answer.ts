import type { Books } from '../../accounts/books.js';
import { endAwaitedCharge, startDraft } from '../../billing/awaiting.js';
import { verdictOf, type Verdict } from '../../billing/processor.js';
import { recordCharge } from '../../billing/transactions.js';
import { insertCharge, linksOf } from '../charges.js';
import { announceStart } from '../notices.js';
import { announceCharge } from '../one-off-charge.js';
import { planAhead } from '../subscription.js';
import { charges, checkouts, subscriptions, type Checkout } from '../tables.js';
import { obstacleTo, type OneOff, type Purchase, type Recurring } from './purchase.js';

export const ANSWERS = ['approve', 'abandon', 'fail'] as const;
export type Answer = (typeof ANSWERS)[number];

const RESULTS = {
  approve: { status: 'approved', ending: 'paid' },
  abandon: { status: 'abandoned', ending: 'dropped' },
  fail: { status: 'failed', ending: 'declined' },
} as const;

async function answerCharge(books: Books, { charge, transaction }: OneOff, answer: Answer): Promise<void> {
  if (transaction.status === 'PENDING') endAwaitedCharge(books, transaction, RESULTS[answer].ending);
  if (answer !== 'approve') return;
  books.update(charges, charge, { status: 'ok' });
  await announceCharge(books, charge);
}

function recordFirstPayment(books: Books, purchase: Purchase & Recurring, verdict?: Verdict) {
  const { checkout, subscription, recurringCharge } = purchase;
  if (checkout.amount === 0) return undefined;
  const { reference, data } = recurringCharge;
  const transaction = recordCharge(books, { amount: checkout.amount, method: null, reference, data }, verdict);
  const links = linksOf(subscription);
  // The real server leaves the digits of a cardless first payment empty, and says 0 for the later ones.
  if (links.card_last_four === '0') links.card_last_four = '';
  return { transaction, charge: insertCharge(books, transaction, links) };
}

/** The dates are those that Recur gave. If some have gone by, the daily run catches up as it does for any other. */
async function approveSubscription(books: Books, purchase: Purchase & Recurring): Promise<void> {
  const { subscription, recurringCharge } = purchase;
  const payment = recordFirstPayment(books, purchase);
  const startedAtOnce = subscription.start_date === subscription.created_on;
  const first = startedAtOnce ? { due: subscription.start_date, charge: payment?.transaction } : undefined;
  await startDraft(books, recurringCharge, first);
  books.update(subscriptions, subscription, { active: true, cancelled_at: null });
  planAhead(books, subscription, recurringCharge);
  announceStart(books, subscription, payment?.charge);
}

/** A checkout takes one answer. Resolves to the reason if this one changed nothing. */
export async function answerCheckout(books: Books, purchase: Purchase, answer: Answer): Promise<string | undefined> {
  const { checkout } = purchase;
  if (checkout.status !== 'waiting') return ENDED[checkout.status];
  const obstacle = answer === 'abandon' ? undefined : obstacleTo(books, purchase);
  if (obstacle) return obstacle;

  books.update(checkouts, checkout, { status: RESULTS[answer].status });
  if ('charge' in purchase) await answerCharge(books, purchase, answer);
  else if (answer === 'approve') await approveSubscription(books, purchase);
  else if (answer === 'fail') recordFirstPayment(books, purchase, verdictOf('card_declined'));
  return undefined;
}

export const ENDED: Record<Exclude<Checkout['status'], 'waiting'>, string> = {
  approved: 'The buyer has approved this checkout.',
  abandoned: 'The buyer has given up this checkout.',
  failed: 'The payment was refused.',
  withdrawn: 'The shop has cancelled this subscription.',
};
