import { h } from '../core/dom.js';
import { formatDate } from '../core/format.js';
import { checkoutLink, subscriptionLink } from '../parts/page.js';
import { badge, notice } from '../parts/states.js';

/** Each reason for an ending: in a few words for a list, and as the rest of a sentence. */
const ENDINGS = {
  cancelled: ['Cancelled', 'because it was cancelled'],
  payment_failed: ['Payment failed', 'because a payment was declined and no try was left'],
  completed: ['Term complete', 'because its term was complete'],
  card_expired: ['Card expired', 'because its card had expired'],
  renewed: ['Renewed', 'because it was renewed'],
  card_replaced: ['Card replaced', 'because it got another card'],
  deleted: ['Deleted', 'because it was deleted through /v1'],
};

/** A subscription whose checkout was not approved has never begun. */
const UNSTARTED = {
  awaiting_buyer: ['Waiting for buyer', 'It starts when its buyer approves the checkout.'],
  not_approved: ['Never started', 'Its checkout was given up, refused or cancelled.'],
};

function stateBadge({ active, paused, ended }) {
  if (UNSTARTED[ended?.reason]) return badge(UNSTARTED[ended.reason][0]);
  if (!active) return badge('Ended');
  return paused ? badge('Paused', 'warning') : badge('Active', 'good');
}

export const subscriptionBadges = (subscription) =>
  h(
    'span.badges',
    stateBadge(subscription),
    ' ',
    subscription.last_payment_failed && badge('Last payment failed', 'bad'),
  );

export const subscriptionStatus = (subscription) => [
  subscriptionBadges(subscription),
  ENDINGS[subscription.ended?.reason] &&
    h('div.muted.small', `${ENDINGS[subscription.ended.reason][0]} · ${formatDate(subscription.ended.date)}`),
];

export function endingNotice(workspace, subscription) {
  const { reason, date, successor_id } = subscription.ended;
  return notice(
    'neutral',
    UNSTARTED[reason]?.[1] ?? `It ended on ${formatDate(date)}, ${ENDINGS[reason][1]}.`,
    ' ',
    checkoutLink(subscription),
    successor_id && [subscriptionLink(workspace, successor_id, `Subscription ${successor_id}`), ' took its place.'],
  );
}
