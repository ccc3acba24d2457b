import { fill, h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { codePanel } from '../parts/code.js';
import { choiceField, field } from '../parts/fields.js';
import { notice } from '../parts/states.js';
import { bodyArea, sendAndShow } from './editor.js';
import { MODERN_EXAMPLES, modernSamples } from './modern-examples.js';
import { noReplyYet } from './reply.js';
import { modernCurlCommand, sendModern } from './wire.js';

const VERBS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
const asChoices = (names) => Object.fromEntries(names.map((name) => [name, name]));

/** Any call to `/v1`, with its reply and its curl command. */
export function modernEditor(workspace) {
  const [reply, curl] = [h('div.stack.reply'), h('div')];
  const request = () => ({
    key: workspace.account.secret_key,
    method: verb.value,
    path: path.value.trim().replace(/^\/?(v1\/)?/, '/'),
    body: verb.value === 'GET' ? '' : body.value.trim(),
  });
  function onedit() {
    body.parentElement.hidden = verb.value === 'GET';
    fill(curl, codePanel('The same call as curl', modernCurlCommand(request()), 'shell'));
  }

  const send = () => sendAndShow(workspace, reply, () => sendModern(request()));
  const sendButton = actionButton('Send', send, { look: '.primary' });
  const body = bodyArea(onedit, sendButton);
  const choices = h(
    'div.builder-choices',
    choiceField('Example', asChoices(Object.keys(MODERN_EXAMPLES)), { onchange: loadExample }),
    choiceField('Verb', asChoices(VERBS), { onchange: onedit }),
    field('Path under /v1', { spellcheck: 'false', oninput: onedit }),
  );
  const [example, verb, path] = choices.querySelectorAll('select, input');
  const columns = h(
    'div.columns.editor',
    h(
      'div.stack',
      h('figure.code', h('figcaption', 'JSON'), body),
      h('div.row', sendButton, h('span.muted.small', 'or Ctrl+Enter')),
    ),
    reply,
    curl,
  );
  let latestLoad = 0;

  function load({ method, path: text, body: fields }) {
    latestLoad++;
    [verb.value, path.value, body.value] = [method, text, fields ? JSON.stringify(fields, null, 2) : ''];
    body.rows = Math.max(10, body.value.split('\n').length + 1);
    columns.ariaBusy = 'false';
    fill(reply, noReplyYet());
    onedit();
  }

  async function loadExample() {
    const thisLoad = ++latestLoad;
    columns.ariaBusy = 'true';
    const samples = await modernSamples(workspace).catch((error) => error);
    if (thisLoad !== latestLoad) return;
    columns.ariaBusy = 'false';
    if (samples instanceof Error) return fill(reply, notice('bad', samples.message));
    const [method, text, fields] = MODERN_EXAMPLES[example.value](samples);
    load({ method, path: text, body: fields });
  }

  return {
    element: h('div.stack.modern-editor', choices, columns),
    /** With no request, it shows the first example, or stays as it was left. */
    open(given) {
      if (!given) return latestLoad === 0 && loadExample();
      example.selectedIndex = -1;
      load(given);
      sendButton.focus();
    },
  };
}
