import { h } from '../core/dom.js';
import { icon } from './icons.js';

export const loading = () => h('div.loading', { role: 'status', 'aria-label': 'Loading' }, h('i'), h('i'), h('i'));

export const empty = (iconName, title, explanation, action) =>
  h('div.card.empty', icon(iconName), h('h2', title), h('p', explanation), action);

export const failure = (error, retry, otherWayOut) =>
  h(
    'div.card.empty.failure',
    { role: 'alert' },
    icon('alert'),
    h('h2', 'This could not be loaded'),
    h('p', error.message),
    h('div.row', h('button.button', { onclick: retry }, 'Try again'), otherWayOut),
  );

/** @param {'good' | 'bad' | 'warning' | 'neutral'} tone */
export const badge = (text, tone = 'neutral') => h(`span.badge.${tone}`, text);

export const notice = (tone, ...content) => h(`div.notice.${tone}`, content);
