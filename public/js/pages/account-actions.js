import { controlResponse } from '../core/control.js';
import { download, h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { confirmDialog } from '../parts/dialog.js';
import { field } from '../parts/fields.js';
import { twoLines } from '../parts/records.js';
import { toast } from '../parts/toast.js';

async function downloadSnapshot({ base, account }) {
  const response = await controlResponse('GET', `${base}/snapshot`);
  download(`account-${account.client_id}-${account.today}.json`, await response.blob());
}

const askToRestore = (workspace) =>
  confirmDialog({
    title: 'Restore a snapshot?',
    intro: "It replaces this account's records and clock. The keys stay.",
    fields: field('Snapshot file', { name: 'snapshot', type: 'file', accept: '.json', required: true }),
    action: 'Restore',
    async submit({ snapshot }) {
      await controlResponse('PUT', `${workspace.base}/snapshot`, snapshot);
      await workspace.refresh();
      toast('The snapshot is restored.');
    },
  });

const askToReset = (workspace) =>
  confirmDialog({
    title: 'Reset this account?',
    intro: 'Its records are erased, and its clock returns to where it began. The keys stay.',
    action: 'Reset',
    async submit() {
      await workspace.change('POST', '/reset');
      toast('The account is as it was created.');
    },
  });

const askToDelete = (workspace) =>
  confirmDialog({
    title: 'Delete this account?',
    intro: 'Its records are erased, and its keys stop working.',
    action: 'Delete',
    async submit() {
      await workspace.send('DELETE', '');
      location.hash = '#/';
    },
  });

export function accountActions(workspace) {
  const opener = (label, ask) => h('button.button', { onclick: () => ask(workspace) }, label);
  const item = (title, description, ...buttons) =>
    h('div.action-item', h('div', twoLines(title, description)), h('div.row', buttons));
  return h(
    'div.card',
    item(
      'Snapshot',
      'All records and the clock in one file, which any account can restore.',
      actionButton('Download', () => downloadSnapshot(workspace)),
      opener('Restore…', askToRestore),
    ),
    item(
      'Start over',
      'A reset erases the records and keeps the keys.',
      opener('Reset…', askToReset),
      opener('Delete…', askToDelete),
    ),
  );
}
