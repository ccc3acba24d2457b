// A filter is named after the parameter that it sets, both in the console's address and in the control API.
import { h } from '../core/dom.js';
import { currentRoute, rememberInAddress } from '../core/route.js';
import { optionsFor } from './fields.js';
import { icon } from './icons.js';
import { pagedList } from './paged-list.js';
import { reloadRegion } from './region.js';
import { empty } from './states.js';

const TYPING_PAUSE_MS = 200;

export const textFilter = (label, attributes) => (value, set) => {
  let timer;
  function oninput({ target }) {
    clearTimeout(timer);
    if (target.validity.valid) timer = setTimeout(() => set(target.value.trim()), TYPING_PAUSE_MS);
  }
  return h('input', { type: 'search', 'aria-label': label, maxlength: 255, value, oninput, ...attributes });
};

export const subscriptionFilter = textFilter('Subscription ID', {
  class: 'short',
  placeholder: 'Subscription ID',
  pattern: String.raw`\s*(\d{1,10}|[\w\-]{22})\s*`,
});

/** @param choices Each value with its text, or a list of values that speak for themselves. */
export const choiceFilter = (label, choices) => (value, set) => {
  const texts = Array.isArray(choices) ? Object.fromEntries(choices.map((choice) => [choice, choice])) : choices;
  const all = { '': `${label}: any`, ...texts, ...(value && { [value]: texts[value] ?? value }) };
  return h('select', { 'aria-label': label, onchange: ({ target }) => set(target.value) }, optionsFor(all, value));
};

/** One that only a link sets. It shows as a button that takes it off. */
export const linkFilter = (describe) => (value, set) => {
  function onclick({ currentTarget }) {
    set('');
    currentTarget.closest('main').focus({ preventScroll: true });
    currentTarget.remove();
  }
  return value && h('button.button.chip', { title: 'Remove this filter', onclick }, describe(value), icon('close'));
};

export const customerFilter = linkFilter((id) => `Customer ${id}`);

export const apiFilter = choiceFilter('API', { legacy: 'Legacy', modern: 'Modern' });

/** A list of the account's, under its filters. */
export function filteredList(workspace, path, { filters, show, whenEmpty }) {
  const { query } = currentRoute();
  const chosen = Object.fromEntries(Object.keys(filters).map((name) => [name, query.get(name) ?? '']));

  const setter = (name) => (value) => {
    if (!list.isConnected) return;
    chosen[name] = value;
    rememberInAddress({ [name]: value, page: null });
    reloadRegion(list);
  };
  const nothingMatches = () => empty('search', 'Nothing matches', 'Try fewer words, or fewer filters.');
  const list = pagedList({
    read: (paging) => workspace.get(path, { ...paging, ...chosen }),
    show,
    whenEmpty: () => (Object.values(chosen).some(Boolean) ? nothingMatches() : whenEmpty()),
  });
  const controls = Object.entries(filters).map(([name, control]) => control(chosen[name], setter(name)));
  return [h('div.filters', { role: 'search' }, controls), list];
}
