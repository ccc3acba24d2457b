import { h } from '../core/dom.js';
import { formatTime } from '../core/format.js';
import { jsonPanel, replyPanel } from '../parts/code.js';
import { builderLink, pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { disclosure, disclosureList } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

/** The legacy response codes for a charge, a refund and a new card that did not go through. */
const DECLINE_CODES = ['2', '51', '105'];

/** A legacy error comes with HTTP 200, so only its reason tells it from a success. */
export function outcomeBadge({ http_status, code, reason }) {
  if (reason || http_status >= 400) return badge('Failed', 'bad');
  return DECLINE_CODES.includes(code) ? badge('Declined', 'warning') : badge('OK', 'good');
}

function requestRow(workspace, request) {
  const { id, at, api, method, fields, http_status, code, reply, reason } = request;
  const circumstances = [api === 'legacy' ? '/api' : '/v1', `HTTP ${http_status}`, code && `code ${code}`];
  return disclosure({
    key: `request-${id}`,
    status: outcomeBadge(request),
    title: h('code', method || 'Unreadable request'),
    subtitle: [circumstances.filter(Boolean).join(' · '), reason && [' · ', h('span.reason', reason)]],
    aside: formatTime(at, workspace.account.time_zone),
    details: () => h('div.columns', jsonPanel('Fields', fields), replyPanel('Reply', reply)),
  });
}

export const requestsPage = (workspace) => [
  pageHeader('Requests', 'The latest 1,000 calls to /api and /v1. Card numbers and keys are masked.'),
  pagedList({
    read: (paging) => workspace.get('/requests', paging),
    show: (requests) => disclosureList(requests, (request) => requestRow(workspace, request)),
    whenEmpty: () =>
      empty(
        'list',
        'No requests yet',
        "Every call made with this account's keys is listed here, with the reason if it fails.",
        builderLink(workspace, 'TestConnection', 'Send a test request'),
      ),
  }),
];
