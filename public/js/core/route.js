/** The hash is `#/<client_id>/<page>/<item>?<query>`, and every part is optional. */
export function currentRoute() {
  const [path, query] = location.hash.replace(/^#\/?/, '').split(/\?(.*)/);
  const [accountId, page = '', item] = path.split('/');
  return { accountId, page, item, query: new URLSearchParams(query) };
}

/** Notes a search or a page number in the address, so that Back and reload return to it. */
export function rememberInAddress(changes) {
  const { query } = currentRoute();
  for (const [name, value] of Object.entries(changes)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  history.replaceState(null, '', location.hash.split('?')[0] + (query.size > 0 ? `?${query}` : '') || '#/');
}

export const serverUrl = (path) => new URL(path, location.href).href;
