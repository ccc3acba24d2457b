// Makes what is on screen look like a fresh drawing, and keeps every node that it can. So an update takes away no
// focus, selection, scroll position or click that is half done.
import { takeHandlers } from './dom.js';

const keyOf = (node) => node.dataset?.key;

export const isInUse = (node) => Boolean(node.open) || node.contains(document.activeElement);

function patchNode(old, fresh, lingers) {
  if (!(old instanceof Element)) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // A button at work must not be freed for a second press.
  if (old.classList.contains('busy')) Object.assign(fresh, { className: old.className, ariaDisabled: 'true' });
  if (old.open) fresh.dispatchEvent(new Event('reopen'));
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  takeHandlers(old, fresh);
  patch(old, fresh, lingers);
}

/**
 * Gives `parent` the children of `drawing`. A node with a `data-key` only ever stands for the same record.
 * @param lingers Says whether a row stays, marked as stale, although the drawing lacks it.
 */
export function patch(parent, drawing, lingers) {
  const unmatched = new Set(parent.childNodes);
  const wanted = [...drawing.childNodes].map((fresh) => {
    const old = [...unmatched].find((node) => node.nodeName === fresh.nodeName && keyOf(node) === keyOf(fresh));
    if (!old) return fresh;
    unmatched.delete(old);
    patchNode(old, fresh, lingers);
    return old;
  });
  for (const node of unmatched) {
    if (keyOf(node) && node.matches('tr, details') && lingers(node)) {
      node.classList.add('stale');
      wanted.push(node);
    } else node.remove();
  }
  for (const [index, node] of wanted.entries()) {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  }
}
