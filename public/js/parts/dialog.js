import { h, uniqueId } from '../core/dom.js';
import { form } from './fields.js';

/** A modal form that closes when `submit` succeeds. Resolves once it has closed, for whatever reason. */
export async function formDialog(options) {
  const {
    title,
    intro,
    fields,
    submit,
    canCancel = true,
    dismissal = 'Cancel',
    isDestructive,
    ...formOptions
  } = options;
  const opener = document.activeElement;
  const titleId = uniqueId();
  const close = () => dialog.close();
  const cancel = h('button.button', { type: 'button', autofocus: isDestructive, onclick: close }, dismissal);
  const dialog = h(
    isDestructive ? 'dialog.destructive' : 'dialog',
    { 'aria-labelledby': titleId, oncancel: (event) => canCancel || event.preventDefault() },
    h('h2', { id: titleId }, title),
    intro && h('p.muted', intro),
    form({
      ...formOptions,
      fields: fields && h('div.fields', fields),
      otherButtons: canCancel && cancel,
      async submit(values) {
        await submit(values);
        close();
      },
    }),
  );
  document.body.appendChild(dialog).showModal();
  if (canCancel) addEventListener('hashchange', close, { once: true });
  await new Promise((resolve) => dialog.addEventListener('close', resolve));
  removeEventListener('hashchange', close);
  dialog.remove();
  // The button that opened it may have gone with its row.
  if (!opener.isConnected) document.querySelector('main').focus({ preventScroll: true });
}

export const confirmDialog = (options) => formDialog({ ...options, isDestructive: true });
