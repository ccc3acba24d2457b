import { control, withQuery } from '../core/control.js';
import { fill, h } from '../core/dom.js';
import { formatDate, formatNumber, plural } from '../core/format.js';
import { choiceField, field, form } from '../parts/fields.js';
import { pageHeader, section } from '../parts/page.js';
import { disclosure, disclosureList } from '../parts/records.js';
import { badge, empty, failure, loading, notice } from '../parts/states.js';
import { calendars } from './calendars.js';

const MAX_ACCOUNTS = 1000;

function payerRow(calendar, difference, ignore) {
  const { date, cause, message } = difference ?? {};
  return disclosure({
    status: difference ? badge('Differs', 'bad') : badge('Equal', 'good'),
    title: calendar.payer,
    subtitle: difference ? (cause ?? 'No known cause') : plural(calendar.ported.length, 'payment'),
    aside: date && formatDate(date),
    details: () => [
      message && h('p', message),
      calendars(calendar, date),
      cause && h('div.row', h('button.button', { onclick: () => ignore(cause) }, `Ignore ${cause}`)),
    ],
  });
}

/** The calendars of the payers that differ come first, in the order of the differences. */
function payerList({ calendars: shown, differences, payers }, ignore) {
  const list = disclosureList(shown, (calendar, index) => payerRow(calendar, differences[index], ignore));
  if (differences.length > 0) list.querySelector('summary').click();
  const rest = `These are the first ${formatNumber(shown.length)} of ${formatNumber(payers)}. "receivepay compare" lists every difference.`;
  return section('Payers', list, shown.length < payers && h('p.muted', rest));
}

const verdict = ({ equal, message }) =>
  notice(equal ? 'good' : 'bad', h('strong', equal ? 'Equal. ' : 'Not equal. '), message.replace(/:\n[^]*/, '.'));

const notRunYet = () =>
  empty('compare', 'No comparison yet', 'It bills copies of both accounts, so no clock moves and nothing is sent.');

function comparer(workspace, others) {
  const announcement = h('div', { role: 'status' });
  const outcome = h('div', notRunYet());

  async function submit({ ported, days, ignore }) {
    fill(announcement);
    fill(outcome, loading());
    try {
      const causes = ignore?.split(/[\s,]+/).filter(Boolean);
      const result = await workspace.send('POST', '/compare', { ported, days, ignore: causes, calendars: true });
      fill(announcement, verdict(result));
      fill(outcome, payerList(result, ignoreToo));
    } catch (error) {
      fill(outcome, notRunYet());
      throw error;
    }
  }

  function ignoreToo(cause) {
    const { ignore } = options.elements;
    ignore.value = [ignore.value.trim(), cause].filter(Boolean).join(', ');
    options.querySelector('button').focus();
    options.requestSubmit();
  }

  const accounts = Object.fromEntries(others.map(({ client_id, name }) => [client_id, `${name} (${client_id})`]));
  const fields = [
    choiceField('The port', accounts, {
      name: 'ported',
      value: `${others[0].client_id}`,
      hint: 'The account that the new code ran on.',
    }),
    field('Days ahead', {
      name: 'days',
      type: 'number',
      min: 0,
      placeholder: '1100',
      hint: '0 compares only the past.',
    }),
    field('Ignore', { name: 'ignore', hint: 'Causes that you accept, such as default_end.' }),
  ];
  const options = form({ fields, action: 'Compare', submit });
  return [h('div.card.inline-form', options), announcement, outcome];
}

const noOtherAccount = () =>
  empty(
    'compare',
    'There is no other account',
    'Run your old code on this account, and its port on a second one.',
    h('a.button', { href: '#/' }, 'Make an account'),
  );

export function comparePage(workspace) {
  const content = h('div.stack', loading());
  async function load() {
    try {
      const { results } = await control('GET', withQuery('', { order: 'newest', limit: MAX_ACCOUNTS }));
      const others = results.filter(({ client_id }) => client_id !== workspace.account.client_id);
      fill(content, others.length > 0 ? comparer(workspace, others) : noOtherAccount());
    } catch (error) {
      fill(content, failure(error, load));
    }
  }
  load();
  return [
    pageHeader('Compare', 'Does the port to /v1 charge the same people the same money as this account?'),
    content,
  ];
}
