import { h } from '../core/dom.js';
import { formatTime } from '../core/format.js';
import { jsonPanel, replyPanel } from '../parts/code.js';
import { confirmDialog } from '../parts/dialog.js';
import { apiFilter, choiceFilter, filteredList, subscriptionFilter } from '../parts/filtered-list.js';
import { builderLink, pageHeader } from '../parts/page.js';
import { disclosure, disclosureList } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

const STATUSES = { ok: 'OK', declined: 'Declined', failed: 'Failed' };
const TONES = { ok: 'good', declined: 'warning', failed: 'bad' };
const SOURCES = { client: 'Your client', library: 'The library', console: 'The console' };

const filtersFor = ({ methods, routes }) => ({
  status: choiceFilter('Status', STATUSES),
  method: choiceFilter('Method', [...methods, ...routes]),
  api: apiFilter,
  source: choiceFilter('Sender', SOURCES),
  has_ignored_fields: choiceFilter('Fields', { true: 'Some ignored', false: 'None ignored' }),
  recurring_id: subscriptionFilter,
});

export const outcomeBadge = ({ status }) => badge(STATUSES[status], TONES[status]);

export function describeIgnored({ ignored_fields, likely_spellings }) {
  const describe = (field) => [
    h('code', field),
    Object.hasOwn(likely_spellings, field) && [' (did you mean ', h('code', likely_spellings[field]), '?)'],
  ];
  return ignored_fields.map((field, index) => [index === 0 ? 'Ignored ' : ', ', describe(field)]);
}

function requestRow(workspace, request) {
  const { id, at, api, method, source, fields, ignored_fields, http_status, code, reply, reason } = request;
  const circumstances = [
    api === 'legacy' ? '/api' : '/v1',
    source !== 'client' && `from ${SOURCES[source].toLowerCase()}`,
    `HTTP ${http_status}`,
    code && `code ${code}`,
  ];
  return disclosure({
    key: `request-${id}`,
    status: outcomeBadge(request),
    title: h('code', method || 'Unreadable request'),
    subtitle: [
      circumstances.filter(Boolean).join(' · '),
      reason && [' · ', h('span.reason', reason)],
      ignored_fields.length > 0 && h('span.ignored', describeIgnored(request)),
    ],
    aside: formatTime(at, workspace.account.time_zone),
    details: () => h('div.columns', jsonPanel('Fields', fields), replyPanel('Reply', reply)),
  });
}

const askToClear = (workspace) =>
  confirmDialog({
    title: 'Clear the journal?',
    intro: 'The list of requests is emptied. The records that they made stay.',
    action: 'Clear',
    submit: () => workspace.change('DELETE', '/requests'),
  });

export const requestsPage = (workspace) => [
  pageHeader(
    'Requests',
    'The latest 1,000 calls to /api and /v1. Card numbers and keys are masked.',
    h('button.button', { onclick: () => askToClear(workspace) }, 'Clear…'),
  ),
  filteredList(workspace, '/requests', {
    filters: filtersFor(workspace.choices),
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
