import { h } from '../core/dom.js';
import { plural } from '../core/format.js';
import { codePanel, jsonPanel } from '../parts/code.js';
import { notice } from '../parts/states.js';

function requestView(request, open) {
  const title = `${request.method} /v1${request.path}`;
  return [
    request.body ? jsonPanel(title, request.body) : codePanel('With no body', title),
    h('div.row', h('button.button', { onclick: () => open(request) }, 'Open as a modern call')),
  ];
}

function noteView(note) {
  const [, kind, text] = /^(\w+): (.*)/s.exec(note);
  return notice('warning', h('span', h('code', kind), ' ', text));
}

/** @param open Takes a request to the tab from which it can be sent. */
export const translationView = ({ requests, notes }, open) => [
  h('p.muted', { role: 'status' }, `${plural(requests.length, 'request')} to /v1. Nothing was changed.`),
  notes.map(noteView),
  requests.map((request) => requestView(request, open)),
];
