import { fill, h } from '../core/dom.js';
import { failure, loading } from './states.js';

const reloaders = new WeakMap();

/** Elements with a `data-key` stay open and keep the focus when they are drawn anew. */
function redraw(element, content) {
  const keyed = (selector = '') => [...element.querySelectorAll(`[data-key]${selector}`)];
  const openKeys = new Set(keyed('[open]').map(({ dataset }) => dataset.key));
  const focused = element.contains(document.activeElement) ? document.activeElement : undefined;
  fill(element, content);
  for (const each of keyed()) if (openKeys.has(each.dataset.key)) each.dispatchEvent(new Event('reopen'));
  const successor = keyed().find(({ dataset }) => dataset.key === focused?.dataset.key);
  if (focused) (successor ?? element).focus({ preventScroll: true });
}

/** A part of a page that shows what `load` resolves to, with its own loading and error states. */
export function region(load) {
  const element = h('div.region', { tabindex: -1 }, loading());
  let latestLoad = 0;

  async function reload() {
    const thisLoad = ++latestLoad;
    element.ariaBusy = 'true';
    const content = await load().catch((error) => failure(error, reload));
    // A slow answer to an earlier search must not replace a later one.
    if (thisLoad !== latestLoad) return;
    redraw(element, content);
    element.ariaBusy = 'false';
  }

  reloaders.set(element, reload);
  reload();
  return element;
}

export const reloadRegion = (element) => reloaders.get(element)();

export const reloadRegions = () => Promise.all([...document.querySelectorAll('.region')].map(reloadRegion));
