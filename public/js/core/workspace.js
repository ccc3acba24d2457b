import { reloadRegions } from '../parts/region.js';
import { control, withQuery } from './control.js';

/** What every page is given: the open account, its part of the control API, and links within it. */
export async function openWorkspace(accountId) {
  const base = `/${encodeURIComponent(accountId)}`;
  const readAccount = () => control('GET', `${base}/overview`);
  const listeners = [];
  const [account, choices] = await Promise.all([readAccount(), control('GET', `${base}/choices`)]);
  let drawnRevision = account.revision;

  const workspace = {
    base,
    account,
    choices,
    /** Why the account could not be read when that was last tried. */
    outage: undefined,
    link: (path = '') => `#${base}${path}`,
    get: (path, query = {}) => control('GET', withQuery(base + path, query)),
    send: (method, path, fields) => control(method, base + path, fields),
    onRefresh: (listener) => listeners.push(listener),

    async refreshAccount() {
      try {
        Object.assign(workspace, { account: await readAccount(), outage: undefined });
      } catch (error) {
        workspace.outage = error.message;
        // A server that comes back may hold other records under the same revision.
        drawnRevision = undefined;
        throw error;
      } finally {
        for (const listener of listeners) listener();
      }
    },

    /** Brings all that is on screen up to date. Forms keep what has been typed. */
    async refresh() {
      await workspace.refreshAccount();
      await reloadRegions();
    },

    /** The same, unasked, and only if someone has changed the account. */
    async followChanges() {
      await workspace.refreshAccount().catch(() => undefined);
      if (workspace.outage || workspace.account.revision === drawnRevision) return;
      drawnRevision = workspace.account.revision;
      await reloadRegions({ isUnasked: true });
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
