import { h } from '../core/dom.js';
import { asLabel, formatDate, formatMoney, plural } from '../core/format.js';
import { notificationRow } from '../parts/delivery.js';
import { badge } from '../parts/states.js';

const PAYMENT_TONES = { paid: 'good', declined: 'bad', refunded: 'warning' };

const isScheduled = ({ status }) => status === 'scheduled';

function paymentLine(payment) {
  const { status, amount, charge_id, transaction_id, reason } = payment;
  const record = charge_id ? `Charge ${charge_id}` : transaction_id;
  return h(
    'div.payment',
    h('span.strong', formatMoney(amount)),
    isScheduled(payment) ? h('span.muted.small', 'Scheduled') : badge(asLabel(status), PAYMENT_TONES[status]),
    h('span.muted.small', [record, reason].filter(Boolean).join(' · ')),
  );
}

function dayItem(workspace, { date, payments, notifications }) {
  const rows = notifications.map((notification) => notificationRow(workspace, notification, { isBrief: true }));
  return h(
    'li',
    { 'data-status': payments.at(-1)?.status },
    h('time', { datetime: date }, formatDate(date)),
    h('div', payments.map(paymentLine), rows),
  );
}

function outlook({ timeline: days, payments_left, paused, checkout_path }) {
  if (checkout_path) return 'Payments begin once the buyer has approved.';
  if (payments_left === 0) return 'No payment is left.';
  if (paused) return 'Payments wait while the gateway is disabled.';
  if (payments_left === null) return 'The schedule has no end.';
  const unlisted = payments_left - days.flatMap(({ payments }) => payments).filter(isScheduled).length;
  return unlisted > 0 ? `Then ${plural(unlisted, 'more payment')}.` : 'That is the last payment.';
}

export function timeline(workspace, subscription) {
  const { today } = workspace.account;
  const itemsFor = (isWanted) => subscription.timeline.filter(isWanted).map((day) => dayItem(workspace, day));
  return h(
    'div.card.timeline',
    subscription.has_earlier && h('p.muted.small', 'Earlier payments are not shown. GetCharges lists them all.'),
    h(
      'ol',
      itemsFor(({ date }) => date <= today),
      h('li.today', h('time', { datetime: today }, formatDate(today)), h('div', 'Today')),
      itemsFor(({ date }) => date > today),
    ),
    h('p.muted.small', outlook(subscription)),
  );
}
