import { reloadRegions } from '../parts/region.js';
import { control, withQuery } from './control.js';

/** What every page is given: the open account, its part of the control API, and links within it. */
export async function openWorkspace(accountId) {
  const base = `/${encodeURIComponent(accountId)}`;
  const readAccount = () => control('GET', `${base}/overview`);
  const listeners = [];

  const workspace = {
    base,
    account: await readAccount(),
    link: (path = '') => `#${base}${path}`,
    get: (path, query = {}) => control('GET', withQuery(base + path, query)),
    send: (method, path, fields) => control(method, base + path, fields),
    onRefresh: (listener) => listeners.push(listener),

    async refreshAccount() {
      workspace.account = await readAccount();
      for (const listener of listeners) listener();
    },

    /** Brings all that is on screen up to date. Forms keep what has been typed. */
    async refresh() {
      await workspace.refreshAccount();
      await reloadRegions();
    },

    /** A write, followed by a refresh. */
    async change(method, path, fields) {
      const result = await workspace.send(method, path, fields);
      await workspace.refresh();
      return result;
    },
  };
  return workspace;
}
