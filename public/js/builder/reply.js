import { h } from '../core/dom.js';
import { describeIgnored, outcomeBadge } from '../pages/requests.js';
import { replyPanel } from '../parts/code.js';
import { subscriptionLink } from '../parts/page.js';
import { notice } from '../parts/states.js';

export const noReplyYet = () => h('p.placeholder', 'The reply will appear here.');

const RESENT =
  'A lost_reply fault struck, and the browser sent the request again by itself, so the work was repeated. ' +
  'Use curl to see the dropped connection.';

export function replyView(workspace, outcome, { wasResent, entry }) {
  const { reply, http_status, reason, recurring_id, redirect, milliseconds } = outcome;
  return [
    h(
      'div.row',
      { role: 'status' },
      outcomeBadge(entry ?? { status: reason ? 'failed' : 'ok' }),
      h('span.muted.small', `HTTP ${http_status} · ${milliseconds} ms`),
      recurring_id && subscriptionLink(workspace, recurring_id, `Open subscription ${recurring_id}`),
      redirect && h('a', { href: redirect, target: '_blank', rel: 'noreferrer' }, 'Open the checkout'),
    ),
    wasResent && notice('warning', RESENT),
    reason && notice('bad', reason),
    entry?.ignored_fields.length > 0 && notice('warning', describeIgnored(entry)),
    replyPanel('Reply', reply),
  ];
}
