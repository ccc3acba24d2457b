import { h } from '../core/dom.js';

/**
 * @param columns Each heading with the function that makes its cell. On a narrow screen, rows become cards.
 * @param key The field that tells the records apart.
 */
export function table(columns, records, key = 'id') {
  const headings = Object.keys(columns).map((heading) => h('th', { scope: 'col' }, heading));
  const cellsOf = (record) =>
    Object.entries(columns).map(([heading, cell]) => h('td', { 'data-label': heading }, h('div', cell(record))));
  const rows = records.map((record) => h('tr', { 'data-key': record[key] }, cellsOf(record)));
  return h('div.card', h('table', h('thead', h('tr', headings)), h('tbody', rows)));
}

export const twoLines = (first, second) => [h('div.strong', first), second && h('div.muted.small', second)];

export const none = (text = 'None') => h('span.muted', text);

/** Terms with their values. A term with no value is left out. */
export function facts(pairs) {
  const shown = Object.entries(pairs).filter(([, value]) => value);
  return h(
    'dl.facts',
    shown.map(([term, value]) => h('div', h('dt', term), h('dd', value))),
  );
}

/** A row that opens. Its details are made only then, since they can hold a frame or a long reply. */
export function disclosure({ key, status, title, subtitle, aside, details }) {
  const summary = h(
    'summary',
    // The `toggle` event comes late, so a quick Tab would pass the controls that are about to appear.
    { onclick: ({ currentTarget }) => addDetails(currentTarget.parentElement) },
    h('span.status', status),
    h('span.title', h('span.strong', title), subtitle && h('span.muted.small', subtitle)),
    aside && h('span.aside.muted.small', aside),
  );
  function addDetails(element) {
    if (element.childElementCount === 1) element.append(h('div.details', details()));
  }
  function onreopen({ currentTarget }) {
    currentTarget.open = true;
    addDetails(currentTarget);
  }
  return h('details.disclosure', { 'data-key': key, onreopen }, summary);
}

export const disclosureList = (records, toRow) => h('div.card', records.map(toRow));
