import { h } from './core/dom.js';
import { keepUpdating } from './core/live.js';
import { currentRoute } from './core/route.js';
import { openWorkspace } from './core/workspace.js';
import { accountsPage } from './pages/accounts.js';
import { reloadRegions } from './parts/region.js';
import { failure, loading } from './parts/states.js';
import { accountShell, plainShell } from './shell/shell.js';

const app = document.getElementById('app');
/** It outlives a change of page, so the clock keeps its note. */
let shell;
let latestVisit = 0;

async function visit() {
  const thisVisit = ++latestVisit;
  const route = currentRoute();
  if (shell && shell.accountId === route.accountId) return shell.show(route);

  shell = undefined;
  document.title = 'ReceivePay emulator';
  if (!route.accountId) return app.replaceChildren(plainShell(accountsPage()));

  app.replaceChildren(plainShell(loading()));
  try {
    const workspace = await openWorkspace(route.accountId);
    if (thisVisit !== latestVisit) return;
    shell = accountShell(workspace, route);
    app.replaceChildren(shell.element);
  } catch (error) {
    if (thisVisit !== latestVisit) return;
    app.replaceChildren(plainShell(failure(error, visit, h('a.button', { href: '#/' }, 'All accounts'))));
  }
}

addEventListener('hashchange', visit);
keepUpdating(() => (shell ? shell.followChanges() : reloadRegions({ isUnasked: true })));
visit();
