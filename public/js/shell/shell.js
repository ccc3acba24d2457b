import { fill, h } from '../core/dom.js';
import { empty, notice } from '../parts/states.js';
import { reportError } from '../parts/toast.js';
import { clockBar } from './clock-bar.js';
import { SECTIONS } from './sections.js';
import { brand, sidebar } from './sidebar.js';

export const plainShell = (content) => h('div.plain-shell', h('header', brand()), h('main', content));

const missingPage = (workspace) =>
  empty(
    'search',
    'There is no such page',
    'The address may be mistyped.',
    h('a.button', { href: workspace.link() }, 'Go to the overview'),
  );

/** The navigation and the clock, around the page that the route names. */
export function accountShell(workspace, firstRoute) {
  const main = h('main', { tabindex: -1 });
  const navigation = sidebar(workspace);
  // It is a button, because a link to a fragment would change the route.
  const skipLink = h('button.button.skip-link', { onclick: () => main.focus() }, 'Skip to content');

  function draw(route) {
    const section = SECTIONS.find(({ page }) => page === route.page);
    const show = (route.item && section?.showItem) || section?.show || missingPage;
    document.title = `${section?.title ?? 'Not found'} · ${workspace.account.name} · ReceivePay emulator`;
    navigation.markCurrent(route.page);
    fill(main, show(workspace, route));
  }

  const outage = h('div.outage', { role: 'status' });
  workspace.onRefresh(() => {
    const text = workspace.outage ? `This page may be out of date. ${workspace.outage}` : '';
    if (outage.textContent !== text) fill(outage, text && notice('bad', text));
  });

  draw(firstRoute);
  return {
    accountId: firstRoute.accountId,
    element: h('div.shell', skipLink, navigation.element, h('div.content', clockBar(workspace), outage, main)),
    followChanges: workspace.followChanges,
    show(route) {
      draw(route);
      scrollTo(0, 0);
      main.focus({ preventScroll: true });
      workspace.refreshAccount().catch(reportError);
    },
  };
}
