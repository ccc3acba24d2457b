import { formDialog } from '../parts/dialog.js';
import { field } from '../parts/fields.js';

const STORAGE_KEY = 'receivepay-admin-token';

/** It is kept for this tab only. */
export const storedToken = () => sessionStorage.getItem(STORAGE_KEY);

let openQuestion;

/** Requests that are refused together share one dialog. */
export function askForToken({ wasRefused }) {
  openQuestion ??= formDialog({
    title: 'This server needs its admin token',
    intro: 'It is the value of --admin-token that the server was started with.',
    fields: field('Admin token', {
      name: 'token',
      type: 'password',
      required: true,
      // No other characters fit in a header.
      pattern: '[ -~]+',
    }),
    problem: wasRefused && 'The server refused that token.',
    action: 'Unlock',
    canCancel: false,
    submit: ({ token }) => sessionStorage.setItem(STORAGE_KEY, token),
  }).finally(() => (openQuestion = undefined));
  return openQuestion;
}
