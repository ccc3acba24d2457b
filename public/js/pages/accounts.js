import { control, withQuery } from '../core/control.js';
import { h } from '../core/dom.js';
import { formatTime } from '../core/format.js';
import { formDialog } from '../parts/dialog.js';
import { choiceField, field, showField } from '../parts/fields.js';
import { addButton, pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { table, twoLines } from '../parts/records.js';
import { empty } from '../parts/states.js';

const DIALECTS = { receivepay: 'receivepay: as documented', opengateway: 'opengateway: as the real server' };
const CLIENT_TYPES = {
  end_user: 'End user',
  service_provider: 'Service provider: may have clients',
  administrator: 'Administrator: may have service providers too',
};
const CLOCKS = { frozen: 'Frozen until you move it', real: 'Real time' };
/** Each with its label, its default, its least value and a hint. */
const NUMBERS = {
  failures_allowed: ['Declines allowed', 1, 1, 'In a row, before a subscription ends.'],
  deliveries_at_once: ['Deliveries at once', 1, 1, 'To each receiver. 1 keeps them in order.'],
  delivery_delay_ms: ['Delivery delay (ms)', 100, 0, 'Between a reply and its notifications.'],
  delivery_timeout_ms: ['Delivery timeout (ms)', 5000, 1, 'Raise it for a breakpoint in your handler.'],
};

function askForAccount() {
  const start = field('Starts at', {
    name: 'now',
    type: 'datetime-local',
    required: true,
    value: `${new Date().toISOString().slice(0, 10)}T09:00`,
  });
  formDialog({
    title: 'New account',
    intro: 'An account is a merchant with its own keys, records and clock.',
    fields: [
      field('Name', { name: 'name', required: true, maxlength: 255, placeholder: 'Checkout tests' }),
      choiceField('Dialect', DIALECTS, { name: 'dialect' }),
      choiceField('Client type', CLIENT_TYPES, { name: 'client_type' }),
      field('Time zone', {
        name: 'time_zone',
        value: 'UTC',
        suggestions: ['UTC', ...Intl.supportedValuesOf('timeZone')],
      }),
      field('Legacy timezone', {
        name: 'timezone',
        placeholder: 'UTC',
        hint: 'A code such as UM5, by which opengateway shifts the dates that it shows.',
      }),
      choiceField('Clock', CLOCKS, { onchange: ({ target }) => showField(start, target.value === 'frozen') }),
      start,
      ...Object.entries(NUMBERS).map(([name, [label, value, min, hint]]) =>
        field(label, { name, type: 'number', min, value, required: true, hint }),
      ),
    ],
    action: 'Create account',
    async submit(settings) {
      for (const name of Object.keys(NUMBERS)) settings[name] = Number(settings[name]);
      location.hash = `#/${(await control('POST', '', settings)).client_id}`;
    },
  });
}

const COLUMNS = {
  Account: ({ client_id, parent_id, name }) =>
    twoLines(
      h('a', { href: `#/${client_id}` }, name),
      `#${client_id}${parent_id ? `, a client of #${parent_id}` : ''}`,
    ),
  'API ID': ({ api_id }) => h('code', api_id),
  Dialect: ({ dialect }) => dialect,
  Clock: ({ now, time_zone, real_time }) => [
    formatTime(now, time_zone),
    h('div.muted.small', `${time_zone} · ${real_time ? 'real time' : 'frozen'}`),
  ],
};

export const accountsPage = () => [
  pageHeader('Accounts', 'Pick a merchant to look into, or make a new one.', addButton('New account', askForAccount)),
  pagedList({
    read: (paging) => control('GET', withQuery('', paging)),
    show: (accounts) => table(COLUMNS, accounts, 'client_id'),
    whenEmpty: () => empty('home', 'No accounts yet', 'Make one to get API keys and a clock that you can move.'),
  }),
];
