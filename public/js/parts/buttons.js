import { fill, h } from '../core/dom.js';
import { icon } from './icons.js';
import { reportError, toast } from './toast.js';

const TICK_SHOWN_MS = 1500;

/** Ignores presses while the work runs. It does not set `disabled`, which would drop the keyboard's focus. */
export async function whileBusy(button, work) {
  if (button.ariaDisabled === 'true') return;
  button.ariaDisabled = 'true';
  button.classList.add('busy');
  try {
    await work();
  } finally {
    button.ariaDisabled = null;
    button.classList.remove('busy');
  }
}

/** A button whose work may take time or fail. `look` holds further classes, such as `.primary`. */
export function actionButton(label, work, { look = '', ...attributes } = {}) {
  const onclick = ({ currentTarget: button }) => whileBusy(button, () => work(button)).catch(reportError);
  return h(`button.button${look}`, { type: 'button', onclick, ...attributes }, label);
}

export function copyButton(name, readText) {
  async function copy(button) {
    // Browsers offer the clipboard only to HTTPS and localhost.
    if (!navigator.clipboard) throw new Error('Copying needs HTTPS or localhost. Select the text instead.');
    await navigator.clipboard.writeText(readText());
    toast(`Copied ${name}.`);
    fill(button, icon('check'));
    setTimeout(() => fill(button, icon('copy')), TICK_SHOWN_MS);
  }
  const label = `Copy ${name}`;
  return actionButton(icon('copy'), copy, { look: '.quiet.square', 'aria-label': label, title: label });
}
