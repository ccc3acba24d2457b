import { h, uniqueId } from '../core/dom.js';
import { whileBusy } from './buttons.js';

function labelled(label, control, hint) {
  control.id = uniqueId();
  if (hint) control.setAttribute('aria-describedby', `${control.id}-hint`);
  return h(
    'div.field',
    h('label', { for: control.id }, label),
    control,
    hint && h('small', { id: `${control.id}-hint` }, hint),
  );
}

export function field(label, { hint, suggestions, ...attributes }) {
  const list = suggestions && uniqueId();
  const element = labelled(label, h('input', { autocomplete: 'off', list, ...attributes }), hint);
  const options = suggestions?.map((value) => h('option', { value }));
  if (options) element.append(h('datalist', { id: list }, options));
  return element;
}

export const optionsFor = (choices, chosen) =>
  Object.entries(choices).map(([value, text]) => h('option', { value, selected: value === chosen }, text));

/** @param choices Each value with its text. */
export const choiceField = (label, choices, { hint, value, ...attributes }) =>
  labelled(label, h('select', attributes, optionsFor(choices, value)), hint);

export const checkField = (label, attributes) =>
  h('label.check', h('input', { type: 'checkbox', ...attributes }), label);

/** A hidden field is disabled too, so it is neither checked nor sent. */
export function showField(element, isShown) {
  element.hidden = !isShown;
  element.querySelector('input, select').disabled = !isShown;
  return element;
}

const filledIn = (form) => Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ''));

/** `submit` gets the fields that are not blank. What it throws is shown in the form, which keeps its values. */
export function form({ fields, action, submit, problem, otherButtons }) {
  const message = h('p.notice.bad', { role: 'alert' }, problem);
  const button = h('button.button.primary', action);
  function onsubmit(event) {
    event.preventDefault();
    message.textContent = '';
    whileBusy(button, () => submit(filledIn(event.target))).catch((error) => (message.textContent = error.message));
  }
  return h('form.form', { onsubmit }, fields, message, h('div.row', button, otherButtons));
}
