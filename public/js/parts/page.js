import { h } from '../core/dom.js';
import { icon } from './icons.js';

export const pageHeader = (title, description, ...actions) =>
  h('header.page-header', h('div', h('h1', title), h('p.muted', description)), h('div.row', actions));

export const section = (title, ...content) => h('section.section', h('h2', title), content);

export const addButton = (label, onclick) => h('button.button.primary', { onclick }, icon('plus'), label);

export const builderLink = (workspace, method, label, look = '') =>
  h(`a.button${look}`, { href: workspace.link(`/builder/${method}`) }, label);

export const subscriptionLink = (workspace, id, text = String(id)) =>
  h('a', { href: workspace.link(`/subscriptions/${id}`), 'data-key': `subscription-${id}` }, text);

export const customerName = ({ name }) => name || 'Unnamed customer';

/** A payer in `/v1` is no customer, and so has no link. */
export const customerLink = (workspace, payer, text = customerName(payer)) =>
  payer.customer_id ? h('a', { href: workspace.link(`/customers?customer_id=${payer.customer_id}`) }, text) : text;

export const checkoutLink = ({ checkout_path }) =>
  checkout_path && h('a', { href: `.${checkout_path}`, target: '_blank' }, 'Open the checkout');
