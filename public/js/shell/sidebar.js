import { fill, h } from '../core/dom.js';
import { icon } from '../parts/icons.js';
import { badge } from '../parts/states.js';
import { GROUPS } from './sections.js';

export const brand = () =>
  h('div.brand', h('img', { src: 'logo.svg', alt: '' }), h('span', 'ReceivePay ', h('span.muted', 'emulator')));

function sectionLink(workspace, section) {
  const counter = h('span.counter');
  function showCount() {
    const count = section.count?.(workspace.account);
    fill(counter, count > 0 && badge(count, 'warning'));
  }
  showCount();
  workspace.onRefresh(showCount);
  const href = workspace.link(section.page && `/${section.page}`);
  return h('a', { href, 'data-page': section.page }, icon(section.icon), section.title, counter);
}

function accountSwitch(workspace) {
  const text = h('span');
  function showAccount() {
    const { name, client_id, dialect } = workspace.account;
    fill(text, h('span.strong', name), h('span.muted.small', `#${client_id} · ${dialect}`));
  }
  showAccount();
  workspace.onRefresh(showAccount);
  return h('a.account-switch', { href: '#/', title: 'Switch account' }, text, icon('switch'));
}

export function sidebar(workspace) {
  const groups = Object.entries(GROUPS).map(([title, sections]) => [
    h('p.nav-group', title),
    sections.map((section) => sectionLink(workspace, section)),
  ]);
  const nav = h('nav', { 'aria-label': 'Account' }, groups);

  function markCurrent(page) {
    for (const link of nav.querySelectorAll('a')) link.ariaCurrent = link.dataset.page === page ? 'page' : null;
    // On a narrow screen the links are one row that scrolls.
    requestAnimationFrame(() => {
      const current = nav.querySelector('[aria-current]');
      if (current) nav.scrollLeft = current.offsetLeft - (nav.clientWidth - current.offsetWidth) / 2;
    });
  }

  return { element: h('aside.sidebar', brand(), accountSwitch(workspace), nav), markCurrent };
}
