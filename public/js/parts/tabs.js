import { h } from '../core/dom.js';

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

/** @param titles Each tab's name with its text. `choose` marks one, and tells `onchoose`. */
export function tabs(label, titles, onchoose) {
  const names = Object.keys(titles);
  const buttons = names.map((name) => h('button', { role: 'tab', onclick: () => choose(name) }, titles[name]));

  function choose(name) {
    for (const [index, button] of buttons.entries()) {
      button.ariaSelected = String(names[index] === name);
      button.tabIndex = names[index] === name ? 0 : -1;
    }
    onchoose(name);
  }

  function onkeydown({ key, target }) {
    const next = STEPS[key] && buttons.at((buttons.indexOf(target) + STEPS[key]) % buttons.length);
    next?.focus();
    next?.click();
  }

  return { element: h('div.tabs', { role: 'tablist', 'aria-label': label, onkeydown }, buttons), choose };
}
