import { h } from '../core/dom.js';
import { formatDate, formatMoney } from '../core/format.js';
import { none } from '../parts/records.js';
import { badge } from '../parts/states.js';

const TONES = { declined: 'bad', refunded: 'warning', recorded: 'neutral' };

const paymentView = ({ amount, currency, status }) =>
  h('div.row', currency ? `${amount} ${currency}` : formatMoney(amount), TONES[status] && badge(status, TONES[status]));

/** A payer's two calendars, a row to a day. The row of `firstDifference` is marked, and scrolled to. */
export function calendars({ old, ported }, firstDifference) {
  // An ignored cause can move the expected payment to a day on which neither side has one.
  const days = new Map(firstDifference && [[firstDifference, [[], []]]]);
  for (const [side, payments] of [old, ported].entries()) {
    for (const payment of payments) {
      if (!days.has(payment.date)) days.set(payment.date, [[], []]);
      days.get(payment.date)[side].push(payment);
    }
  }
  const rowFor = (date) =>
    h(
      date === firstDifference ? 'tr.first-difference' : 'tr',
      h('th', { scope: 'row' }, formatDate(date), ' ', date === firstDifference && badge('First difference', 'bad')),
      days.get(date).map((payments) => h('td', payments.length > 0 ? payments.map(paymentView) : none('–'))),
    );

  const headings = ['Date', 'Old code', 'Port'].map((heading) => h('th', { scope: 'col' }, heading));
  const element = h(
    'div.card.calendars',
    { tabindex: 0, role: 'group', 'aria-label': 'Both calendars' },
    h('table.translation', h('thead', h('tr', headings)), h('tbody', [...days.keys()].sort().map(rowFor))),
  );
  requestAnimationFrame(() => {
    const marked = element.querySelector('.first-difference');
    if (marked) element.scrollTop = marked.offsetTop - element.clientHeight / 2;
  });
  return element;
}
