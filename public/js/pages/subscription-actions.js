import { h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { confirmDialog } from '../parts/dialog.js';
import { notice } from '../parts/states.js';

const askToCancel = (workspace, id) =>
  confirmDialog({
    title: 'Cancel this subscription?',
    intro: 'No further payment is taken. Your server is notified, as after a cancellation through the API.',
    action: 'Cancel subscription',
    dismissal: 'Keep it',
    submit: () => workspace.change('POST', `/subscriptions/${id}/cancel`),
  });

/** One button adds the fault and takes it back, so it keeps the focus. A fault for every subscription is left alone. */
function declineButton(workspace, id, fault) {
  return fault?.recurring_id === undefined
    ? actionButton('Decline the next payment', () =>
        workspace.change('POST', '/faults', { kind: 'decline', recurring_id: id }),
      )
    : actionButton('Let the next payment through', () => workspace.change('DELETE', `/faults/${fault.id}`));
}

export function subscriptionActions(workspace, { recurring_id, modern_id, active, can_decline, decline_fault }) {
  const id = recurring_id ?? modern_id;
  return [
    can_decline && declineButton(workspace, id, decline_fault),
    active && h('button.button', { 'data-key': 'cancel', onclick: () => askToCancel(workspace, id) }, 'Cancel…'),
  ];
}

export const declineNotice = (workspace, { recurring_id }) =>
  notice(
    'warning',
    h('a', { href: workspace.link('/faults') }, 'A fault'),
    recurring_id === undefined
      ? " will decline the account's next payment, which may be this one's."
      : ' will decline its next payment.',
  );
