import { h } from '../core/dom.js';
import { formatInterval, formatMoney } from '../core/format.js';
import { jsonPanel } from '../parts/code.js';
import { customerLink, customerName, pageHeader, section } from '../parts/page.js';
import { none } from '../parts/records.js';
import { region } from '../parts/region.js';
import { notice } from '../parts/states.js';
import { declineNotice, subscriptionActions } from './subscription-actions.js';
import { endingNotice, subscriptionBadges } from './subscription-state.js';
import { timeline } from './timeline.js';

/** Legacy fields, each with the modern fields that hold the same fact. */
const COUNTERPARTS = {
  id: ['reference'],
  status: ['status', 'status_reason'],
  amount: ['amount'],
  interval: ['schedule.interval_delay', 'schedule.interval_unit'],
  start_date: ['schedule.start'],
  end_date: ['schedule.end'],
  next_charge_date: ['next_payment'],
};

function fieldValue(record, path) {
  const value = path.split('.').reduce((part, name) => part?.[name], record);
  return value !== undefined && h('div.field-value', h('code.muted', path), h('code', JSON.stringify(value)));
}

function translation({ legacy, modern }) {
  const rows = Object.entries(COUNTERPARTS).map(([name, paths]) => {
    const counterparts = paths.map((path) => fieldValue(modern, path)).filter(Boolean);
    return h('tr', h('td', fieldValue(legacy, name)), h('td', counterparts.length > 0 ? counterparts : none()));
  });
  const head = h('tr', h('th', { scope: 'col' }, 'Legacy · /api'), h('th', { scope: 'col' }, 'Modern · /v1'));
  return [
    h('div.card', h('table.translation', h('thead', head), h('tbody', rows))),
    h('p.muted.small', 'end_date is the first day with no payment, so schedule.end is a day earlier.'),
  ];
}

function describe({ recurring_id, modern_id, plan, amount, interval_delay, interval_unit, email }) {
  const price = `${formatMoney(amount)} ${formatInterval(interval_delay, interval_unit)}`;
  return [`Subscription ${recurring_id ?? modern_id}`, plan, price, email].filter(Boolean).join(' · ');
}

function relatedLinks(workspace, subscription) {
  const { recurring_id, modern_id, customer_id } = subscription;
  const lists = ['charges', 'requests', 'notifications', ...(recurring_id ? ['emails'] : [])];
  const linkTo = (list) =>
    h('a', { href: workspace.link(`/${list}?recurring_id=${recurring_id ?? modern_id}`) }, `Its ${list}`);
  return h(
    'nav.related',
    { 'aria-label': 'Related records' },
    customer_id && customerLink(workspace, subscription, `Customer ${customer_id}`),
    lists.map(linkTo),
  );
}

export const subscriptionPage = (workspace, { item }) =>
  region(async () => {
    const subscription = await workspace.get(`/subscriptions/${encodeURIComponent(item)}`);
    const { legacy, modern, ended, decline_fault } = subscription;
    return [
      pageHeader(
        [customerName(subscription), ' ', subscriptionBadges(subscription)],
        describe(subscription),
        subscriptionActions(workspace, subscription),
      ),
      h(
        'div.stack',
        relatedLinks(workspace, subscription),
        ended && endingNotice(workspace, subscription),
        decline_fault && declineNotice(workspace, decline_fault),
      ),
      h(
        'div.columns',
        section('Timeline', timeline(workspace, subscription)),
        section(
          'In both APIs',
          legacy
            ? translation(subscription)
            : notice('neutral', 'This recurring charge began in /v1, so the legacy API does not list it.'),
        ),
      ),
      section(
        'Full records',
        h('div.columns', legacy && jsonPanel('Legacy record', legacy), jsonPanel('Modern record', modern)),
      ),
    ];
  });
