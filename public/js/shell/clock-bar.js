import { fill, h } from '../core/dom.js';
import { formatDate, formatList, formatTime, plural } from '../core/format.js';
import { actionButton } from '../parts/buttons.js';
import { formDialog } from '../parts/dialog.js';
import { field } from '../parts/fields.js';
import { icon } from '../parts/icons.js';
import { clockFace } from './clock-face.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const COUNTED = ['payment', 'decline', 'expiration', 'notification', 'webhook', 'email'];

const dayAfter = (date) => new Date(Date.parse(date) + DAY_MS).toISOString().slice(0, 10);

function describeMove(move, zone) {
  const happened = COUNTED.filter((noun) => move[`${noun}s`] > 0).map((noun) => plural(move[`${noun}s`], noun));
  return `Moved to ${formatTime(move.now, zone)}: ${formatList(happened) || 'nothing fell due'}.`;
}

function describeFailures({ failed_attempts, failed_deliveries }) {
  const failures = [
    failed_attempts > 0 && `${plural(failed_attempts, 'attempt')} to deliver failed.`,
    failed_deliveries > 0 && `${plural(failed_deliveries, 'message')} failed for good.`,
  ].filter(Boolean);
  return failures.length > 0 && [' ', h('strong.reason', failures.join(' '))];
}

export function clockBar(workspace) {
  const note = h('p.clock-note', { role: 'status' });
  let notedTime;

  async function move(step) {
    const result = await workspace.change('POST', '/clock', step);
    notedTime = result.now;
    fill(note, describeMove(result, workspace.account.time_zone), describeFailures(result));
  }

  async function toNextPayment() {
    // A test may have moved the clock or added a subscription a moment ago.
    await workspace.refreshAccount();
    const { next_payment } = workspace.account;
    if (next_payment) await move({ to: next_payment });
    else fill(note, 'No payment is scheduled, so the clock stays where it is.');
  }

  function askForDate() {
    const { today } = workspace.account;
    const tomorrow = dayAfter(today);
    formDialog({
      title: 'Move the clock',
      intro: `Today is ${formatDate(today)}. All that falls due on the way is done, and the clock never goes back.`,
      fields: field('Date', { name: 'to', type: 'date', required: true, min: tomorrow, value: tomorrow }),
      action: 'Move',
      submit: move,
    });
  }

  // A reset or a restore has undone the move.
  workspace.onRefresh(() => workspace.account.now < notedTime && fill(note));

  const steps = h(
    'div.button-group',
    { role: 'group', 'aria-label': 'Move the clock' },
    actionButton('+1 day', () => move({ days: 1 })),
    actionButton('+1 month', () => move({ months: 1 })),
    h('button.button', { onclick: askForDate }, 'To date…'),
    actionButton('Next payment', toNextPayment),
  );
  const refresh = actionButton(icon('refresh'), workspace.refresh, {
    look: '.quiet.square',
    'aria-label': 'Refresh',
    title: 'Refresh',
  });
  return h('section.clock-bar', { 'aria-label': 'Clock' }, clockFace(workspace), refresh, steps, note);
}
