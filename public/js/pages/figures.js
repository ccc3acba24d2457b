import { h } from '../core/dom.js';
import { formatDate, formatNumber } from '../core/format.js';

/** Each total, with the list that has its rows. */
const COUNTS = {
  active_subscriptions: { label: 'Active subscriptions', rows: '/subscriptions?status=active' },
  approved_charges: { label: 'Approved charges', rows: '/charges?status=approved' },
  declined_charges: { label: 'Declined charges', rows: '/charges?status=declined', tone: 'warning' },
  last_payment_failed: {
    label: 'Last payment failed',
    rows: '/subscriptions?status=last_payment_failed',
    tone: 'warning',
  },
  failed_requests: { label: 'Failed requests', rows: '/requests?status=failed', tone: 'bad' },
  requests_with_ignored_fields: {
    label: 'With ignored fields',
    rows: '/requests?has_ignored_fields=true',
    tone: 'warning',
  },
  failed_notifications: { label: 'Failed notifications', rows: '/notifications?status=failed', tone: 'bad' },
  pending_notifications: { label: 'Pending notifications', rows: '/notifications?status=pending', tone: 'warning' },
  failed_emails: { label: 'Failed emails', rows: '/emails?status=failed', tone: 'bad' },
};

export function figures(workspace, { next_payment }, totals) {
  const figure = (label, value, rows, tone) =>
    h('a.figure', { href: workspace.link(rows), 'data-tone': tone }, h('span.muted', label), ' ', h('strong', value));
  const counts = Object.entries(COUNTS).map(([name, { label, rows, tone }]) =>
    figure(label, formatNumber(totals[name]), rows, totals[name] > 0 && tone),
  );
  const next = next_payment
    ? figure('Next payment', formatDate(next_payment), `/subscriptions?next_payment=${next_payment}`)
    : figure('Next payment', 'None', '/subscriptions');
  return h('div.figures', next, counts);
}
