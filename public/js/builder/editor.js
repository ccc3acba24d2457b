import { fill, h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { codePanel } from '../parts/code.js';
import { notice } from '../parts/states.js';
import { noReplyYet, replyView } from './reply.js';
import { translationView } from './translation.js';
import { curlCommand, sendLegacy } from './wire.js';

const MAX_FAULTS = 1000;

/** A browser silently repeats a request whose kept-alive connection drops. Only the spent fault gives that away. */
async function repliesToLose(workspace) {
  const { results } = await workspace.get('/faults', { limit: MAX_FAULTS });
  return results.filter(({ kind }) => kind === 'lost_reply').reduce((sum, { times }) => sum + times, 0);
}

/** The journal knows how a call fared, and what it ignored. A call with another account's keys is not in it. */
async function journalEntryOf(workspace, { reply }) {
  const { results } = await workspace.get('/requests', { source: 'console', order: 'newest', limit: 1 });
  // The journal masks secrets, such as a new client's key, so the two agree only up to the first of them.
  return results.find((entry) => reply.startsWith(entry.reply.split('*')[0]));
}

/** Makes a call to either API, and shows its reply in the element. */
export async function sendAndShow(workspace, element, send) {
  try {
    const toLose = await repliesToLose(workspace);
    const outcome = await send();
    const wasResent = toLose > 0 && (await repliesToLose(workspace)) < toLose;
    fill(element, replyView(workspace, outcome, { wasResent, entry: await journalEntryOf(workspace, outcome) }));
  } catch (error) {
    fill(element, notice('bad', error.message));
  }
  await workspace.refreshAccount();
}

export const bodyArea = (oninput, sendButton) =>
  h('textarea', {
    'aria-label': 'Request body',
    wrap: 'off',
    spellcheck: 'false',
    autocapitalize: 'off',
    oninput,
    onkeydown: ({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && sendButton.click(),
  });

/**
 * A legacy request as free text, with its reply and its curl command, or else with its translation.
 *
 * @param openModern Takes one of the translation's requests.
 */
export function requestEditor(workspace, openModern) {
  const [reply, curl] = [h('div.stack.reply'), h('div')];
  const showCurl = () => fill(curl, codePanel('The same call as curl', curlCommand(body.value), 'shell'));
  let translates = false;

  async function translate() {
    const translation = await workspace.send('POST', '/translate', { request: body.value }).catch((error) => error);
    if (!translates) return;
    fill(
      reply,
      translation instanceof Error ? notice('bad', translation.message) : translationView(translation, openModern),
    );
  }

  const send = () => (translates ? translate() : sendAndShow(workspace, reply, () => sendLegacy(body.value)));
  const sendButton = actionButton('Send', send, { look: '.primary' });
  const body = bodyArea(showCurl, sendButton);
  const clearReply = () =>
    fill(reply, translates ? h('p.placeholder', 'The /v1 requests that do the same will appear here.') : noReplyYet());

  return {
    element: h(
      'div.columns.editor',
      h(
        'div.stack',
        h('figure.code', h('figcaption', 'POST /api'), body),
        h('div.row', sendButton, h('span.muted.small', 'or Ctrl+Enter')),
      ),
      reply,
      curl,
    ),
    focus: () => body.focus(),
    load(text) {
      body.value = text;
      body.rows = Math.max(10, text.split('\n').length + 1);
      clearReply();
      showCurl();
    },
    /** The text stays as it was typed. */
    setTranslating(isWanted) {
      if (translates === isWanted) return;
      translates = curl.hidden = isWanted;
      sendButton.textContent = translates ? 'Translate' : 'Send';
      clearReply();
    },
  };
}
