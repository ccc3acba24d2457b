import { h } from '../core/dom.js';
import { formatTime } from '../core/format.js';
import { codePanel } from '../parts/code.js';
import { attemptList, deliveryBadge, latestFailure, statusFilter } from '../parts/delivery.js';
import { choiceFilter, filteredList, subscriptionFilter } from '../parts/filtered-list.js';
import { builderLink, pageHeader, subscriptionLink } from '../parts/page.js';
import { disclosure, disclosureList, facts } from '../parts/records.js';
import { sandboxedFrame } from '../parts/sandbox.js';
import { empty } from '../parts/states.js';

const emailDetails = (workspace, { from, from_name, to, subject, body, is_html, recurring_id, attempts }) => [
  facts({
    From: `${from_name} <${from}>`,
    To: to,
    Subscription: recurring_id && subscriptionLink(workspace, recurring_id),
  }),
  is_html
    ? h('div.columns', sandboxedFrame(`Email: ${subject}`, body), codePanel('Source', body))
    : codePanel('Text', body),
  attemptList(attempts, workspace.account.time_zone),
];

const emailRow = (workspace, email) =>
  disclosure({
    key: `email-${email.id}`,
    status: deliveryBadge(email),
    title: email.subject,
    subtitle: [`To ${email.to} · ${email.trigger}`, latestFailure(email)],
    aside: formatTime(email.created, workspace.account.time_zone),
    details: () => emailDetails(workspace, email),
  });

export const emailsPage = (workspace) => [
  pageHeader('Emails', 'What your templates produced. A preview runs no script and loads no remote image.'),
  filteredList(workspace, '/emails', {
    filters: {
      status: statusFilter('recorded'),
      action: choiceFilter('Trigger', workspace.choices.actions),
      recurring_id: subscriptionFilter,
    },
    show: (emails) => disclosureList(emails, (email) => emailRow(workspace, email)),
    whenEmpty: () =>
      empty(
        'mail',
        'No emails yet',
        'An email is written when the trigger of a template fires.',
        builderLink(workspace, 'NewEmail', 'Add a template'),
      ),
  }),
];
