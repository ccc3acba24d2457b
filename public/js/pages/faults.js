import { EXAMPLES } from '../builder/examples.js';
import { h } from '../core/dom.js';
import { asLabel, formatNumber, plural } from '../core/format.js';
import { actionButton } from '../parts/buttons.js';
import { formDialog } from '../parts/dialog.js';
import { choiceField, field, optionsFor, showField } from '../parts/fields.js';
import { addButton, pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { none, table, twoLines } from '../parts/records.js';
import { empty } from '../parts/states.js';

const EFFECTS = {
  decline: 'The processor declines.',
  failed_settlement: 'An approved charge fails at midnight, when it would settle.',
  delay: 'The reply waits.',
  unavailable: 'HTTP 503, and nothing is done.',
  lost_reply: 'The work is done, then the connection drops.',
  duplicate_notification: 'A notification is delivered twice.',
  drop_notification: 'A notification is never delivered.',
};

const codeChoices = (codes = []) => ({ '': 'Default', ...Object.fromEntries(codes.map((code) => [code, code])) });

async function askForFault(workspace) {
  const codes = await workspace.get('/fault-codes');
  const code = choiceField('Code', codeChoices(codes.decline), { name: 'code' });
  const method = field('Method', {
    name: 'method',
    placeholder: 'Any',
    hint: 'Such as Recur, POST /v1/charges or, for a notification, recurring_charge.',
    suggestions: Object.keys(EXAMPLES),
  });
  const wait = field('Milliseconds', { name: 'ms', type: 'number', min: 0, value: 2000, required: true });
  const kinds = Object.fromEntries(Object.keys(EFFECTS).map((kind) => [kind, asLabel(kind)]));
  function onchange({ target }) {
    showField(wait, target.value === 'delay');
    showField(method, target.value !== 'failed_settlement');
    showField(code, target.value in codes);
    code.querySelector('select').replaceChildren(...optionsFor(codeChoices(codes[target.value])));
    kind.querySelector('small').textContent = EFFECTS[target.value];
  }
  const kind = choiceField('Kind', kinds, { name: 'kind', hint: EFFECTS.decline, onchange });
  formDialog({
    title: 'New fault',
    fields: [
      kind,
      code,
      field('Times', { name: 'times', type: 'number', min: 1, value: 1, required: true }),
      method,
      field('Subscription ID', { name: 'recurring_id', placeholder: 'Any' }),
      showField(wait, false),
    ],
    action: 'Add fault',
    submit: ({ times, ms, ...fault }) =>
      workspace.change('POST', '/faults', { ...fault, times: Number(times), ms: ms && Number(ms) }),
  });
}

const columnsFor = (workspace) => ({
  Fault: ({ kind, ms, code }) =>
    twoLines(asLabel(kind), kind === 'delay' ? `The reply waits ${formatNumber(ms)} ms.` : (code ?? EFFECTS[kind])),
  Method: ({ method }) => (method ? h('code', method) : none('Any')),
  Subscription: ({ recurring_id }) => (recurring_id ? h('code', recurring_id) : none('Any')),
  Strikes: ({ times }) => plural(times, 'more time'),
  Actions: ({ id, kind }) =>
    actionButton('Remove', () => workspace.change('DELETE', `/faults/${id}`), {
      'aria-label': `Remove the ${asLabel(kind).toLowerCase()} fault`,
    }),
});

export const faultsPage = (workspace) => [
  pageHeader(
    'Faults',
    'Break things on purpose. A fault goes away once it has struck.',
    addButton('New fault', () => askForFault(workspace)),
  ),
  pagedList({
    read: (paging) => workspace.get('/faults', paging),
    show: (faults) => table(columnsFor(workspace), faults),
    whenEmpty: () =>
      empty('bolt', 'No faults are waiting', 'Add one to see how your client takes a decline or a lost reply.'),
  }),
];
