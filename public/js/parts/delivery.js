import { h } from '../core/dom.js';
import { asLabel, formatTime, plural } from '../core/format.js';
import { actionButton } from './buttons.js';
import { jsonPanel } from './code.js';
import { choiceFilter } from './filtered-list.js';
import { subscriptionLink } from './page.js';
import { disclosure, facts } from './records.js';
import { badge } from './states.js';
import { toast } from './toast.js';

const STATUS_TONES = { delivered: 'good', failed: 'bad', pending: 'warning' };

export const statusFilter = (...more) =>
  choiceFilter(
    'Status',
    Object.fromEntries(['failed', 'pending', 'delivered', ...more, 'held'].map((status) => [status, asLabel(status)])),
  );

export const deliveryBadge = ({ status }) => badge(asLabel(status), STATUS_TONES[status]);

const attemptItem = ({ at, ok, http_status, reply, error, extra }, zone) =>
  h(
    'li',
    h(
      'div.row',
      badge(http_status ? `HTTP ${http_status}` : ok ? 'Sent' : 'No reply', ok ? 'good' : 'bad'),
      h('span.muted.small', formatTime(at, zone), extra && ' · resend or duplicate'),
    ),
    (error || reply) && h('samp', error || reply),
  );

export function attemptList(attempts, zone) {
  const items = attempts.map((attempt) => attemptItem(attempt, zone));
  return items.length > 0 && h('ol.attempts', { 'aria-label': 'Attempts' }, items);
}

export function latestFailure({ status, attempts }) {
  const latest = attempts.at(-1);
  return latest && status !== 'delivered' && [' · ', h('span.reason', latest.error ?? `HTTP ${latest.http_status}`)];
}

function notificationDetails(workspace, notification) {
  const { id, kind, url, recurring_id, next_attempt, attempts, fields, status } = notification;
  const zone = workspace.account.time_zone;

  async function resend() {
    const { ok, http_status, error } = await workspace.change('POST', `/notifications/${id}/resend`);
    toast(error ?? `Resent. The receiver answered HTTP ${http_status}.`, ok ? 'neutral' : 'bad');
  }

  return h(
    'div.columns',
    h(
      'div.stack',
      facts({
        To: h('code', url),
        Subscription: recurring_id && subscriptionLink(workspace, recurring_id),
        'Next attempt': next_attempt && formatTime(next_attempt, zone),
      }),
      status === 'held'
        ? h('p.muted', 'This account was imported, so it sends nothing.')
        : h('div.row', actionButton('Resend', resend, { 'data-key': `resend-${id}` })),
      attemptList(attempts, zone),
    ),
    jsonPanel(kind === 'webhook' ? 'Event' : 'Posted fields', fields),
  );
}

/** In a timeline, the date and the subscription are plain from the surroundings, so `isBrief` leaves them out. */
export function notificationRow(workspace, notification, { isBrief = false } = {}) {
  const { id, kind, action, url, recurring_id, created, attempts } = notification;
  const subject = recurring_id ? `Subscription ${recurring_id}` : asLabel(kind);
  return disclosure({
    key: `notification-${id}`,
    status: deliveryBadge(notification),
    title: h('code', action),
    subtitle: !isBrief && [`${subject} · ${url} · ${plural(attempts.length, 'attempt')}`, latestFailure(notification)],
    aside: !isBrief && formatTime(created, workspace.account.time_zone),
    details: () => notificationDetails(workspace, notification),
  });
}
