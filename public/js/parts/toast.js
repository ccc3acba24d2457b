import { fill, h } from '../core/dom.js';

const SHOWN_MS = 6000;

// A live region must be in the page before it changes, or screen readers miss the change.
const area = document.body.appendChild(h('div.toasts', { role: 'status' }));
let timer;

export function toast(text, tone = 'neutral') {
  clearTimeout(timer);
  fill(area, h(`p.toast.${tone}`, text));
  timer = setTimeout(() => fill(area), SHOWN_MS);
}

export const reportError = (error) => toast(error.message, 'bad');
