import { h } from '../core/dom.js';
import { formatInterval, formatMoney, formatNumber, plural } from '../core/format.js';
import { formDialog } from '../parts/dialog.js';
import { field } from '../parts/fields.js';
import { addButton, pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { none, table, twoLines } from '../parts/records.js';
import { badge, empty } from '../parts/states.js';

const COLUMNS = {
  Plan: ({ name, deleted }) => twoLines([name, ' ', deleted && badge('Deleted')]),
  ID: ({ id }) => h('code', id),
  Price: ({ amount, interval }) => twoLines(formatMoney(amount), formatInterval(interval)),
  Trial: ({ free_trial }) => (free_trial > 0 ? plural(free_trial, 'day') : none()),
  Payments: ({ occurrences }) => (occurrences > 0 ? formatNumber(occurrences) : none('No limit')),
  'Notification URL': ({ notification_url }) => (notification_url ? h('code', notification_url) : none()),
};

const askForPlan = (workspace) =>
  formDialog({
    title: 'New plan',
    fields: [
      field('Name', { name: 'name', required: true, maxlength: 255, placeholder: 'Pro' }),
      field('Amount', { name: 'amount', required: true, inputmode: 'decimal', placeholder: '9.99' }),
      field('Days between payments', { name: 'interval', type: 'number', required: true, min: 1, value: 30 }),
      field('Trial days', { name: 'free_trial', type: 'number', min: 0, placeholder: 'None' }),
      field('Number of payments', { name: 'occurrences', type: 'number', min: 0, placeholder: 'No limit' }),
      field('Notification URL', { name: 'notification_url', type: 'url', placeholder: 'http://localhost:3000/hook' }),
    ],
    action: 'Add plan',
    submit: (plan) => workspace.change('POST', '/plans', plan),
  });

export const plansPage = (workspace) => [
  pageHeader(
    'Plans',
    'Ready terms that Recur takes as recur.plan_id.',
    addButton('New plan', () => askForPlan(workspace)),
  ),
  pagedList({
    read: (paging) => workspace.get('/plans', paging),
    show: (plans) => table(COLUMNS, plans),
    whenEmpty: () => empty('layers', 'No plans yet', 'A plan holds a price, an interval and a trial.'),
  }),
];
