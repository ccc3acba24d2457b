import { h } from '../core/dom.js';
import { isInUse, patch } from '../core/patch.js';
import { failure, loading } from './states.js';

const reloaders = new WeakMap();

/**
 * A part of a page that shows what `load` resolves to, with its own loading and error states. It is patched in place
 * whenever the account changes, so forms belong outside it, and its handlers find their element in the event.
 */
export function region(load) {
  const element = h('div.region', { tabindex: -1 }, loading());
  let latestLoad = 0;

  /** @param isUnasked The user did nothing, so the region does not dim, and keeps the rows that they are using. */
  async function reload({ isUnasked = false } = {}) {
    const thisLoad = ++latestLoad;
    if (!isUnasked) element.ariaBusy = 'true';
    const content = await load().catch((error) => failure(error, () => reload()));
    // A slow answer to an earlier search must not replace a later one.
    if (thisLoad !== latestLoad) return;
    const hadFocus = element.contains(document.activeElement);
    patch(element, h('div', content), (row) => element.ariaBusy === 'false' && isInUse(row));
    if (hadFocus && !element.contains(document.activeElement)) element.focus({ preventScroll: true });
    element.ariaBusy = 'false';
  }

  reloaders.set(element, reload);
  reload();
  return element;
}

export const reloadRegion = (element, options) => reloaders.get(element)(options);

export const reloadRegions = (options) =>
  Promise.all([...document.querySelectorAll('.region')].map((element) => reloadRegion(element, options)));
