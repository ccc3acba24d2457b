import { download, fill, h } from '../core/dom.js';
import { asLabel, formatDate, formatNumber, plural } from '../core/format.js';
import { checkField, field, form } from '../parts/fields.js';
import { icon } from '../parts/icons.js';
import { pageHeader, section } from '../parts/page.js';
import { sandboxedFrame } from '../parts/sandbox.js';
import { empty, loading, notice } from '../parts/states.js';

function listCounts(counts) {
  return Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${asLabel(kind).toLowerCase()} (${formatNumber(count)})`)
    .join(', ');
}

function verdict({ proven, doubts, cutover, subscriptions, groups, payments_compared, differences, decisions }) {
  const compared = `${plural(payments_compared, 'payment')} after ${formatDate(cutover)} compared`;
  const found =
    differences > 0
      ? `a difference on ${plural(differences, 'subscription')}`
      : 'no difference that is not listed as a decision';
  const sentences = [
    ...doubts,
    `${compared}, with ${found}.`,
    subscriptions > 0
      ? `${plural(subscriptions, 'active subscription')}: ${listCounts(groups)}.`
      : 'No subscription is active.',
    listCounts(decisions) && `To decide: ${listCounts(decisions)}.`,
  ];
  return notice(proven ? 'good' : 'bad', h('strong', proven ? 'Proven. ' : 'Not proven. '), sentences.join(' ').trim());
}

function report(files) {
  const downloads = Object.entries(files).map(([name, content]) =>
    h('button.button', { onclick: () => download(name, content) }, icon('download'), name),
  );
  const frame = sandboxedFrame('Migration report', files['report.html']);
  return section('Report', h('div.row', downloads), h('div.report', frame));
}

const notRunYet = () =>
  empty('route', 'No report yet', 'A rehearsal compares every coming payment on both sides, and changes nothing here.');

export function migrationPage(workspace) {
  const announcement = h('div', { role: 'status' });
  const outcome = h('div', notRunYet());

  async function submit({ cutover, calendar_months, bill_on }) {
    fill(announcement);
    fill(outcome, loading());
    try {
      const result = await workspace.send('POST', '/migration', {
        cutover,
        calendar_months: Boolean(calendar_months),
        bill_on,
      });
      fill(announcement, verdict(result));
      fill(outcome, report(result.files));
    } catch (error) {
      fill(outcome, notRunYet());
      throw error;
    }
  }

  const fields = [
    field('Cutover', { name: 'cutover', type: 'date', hint: 'The last day that legacy bills. Blank is today.' }),
    field('Bill on', {
      name: 'bill_on',
      suggestions: ['default_end', 'early_end'],
      hint: 'No end for default_end, early_end or these IDs.',
    }),
    checkField('Turn 30, 90 and 365 days into calendar months', { name: 'calendar_months' }),
  ];
  return [
    pageHeader('Migration', 'Rehearse the move of every active subscription to the modern API.'),
    h('div.card.inline-form', form({ fields, action: 'Rehearse migration', submit })),
    announcement,
    outcome,
  ];
}
