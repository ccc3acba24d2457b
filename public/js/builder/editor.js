import { fill, h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { codePanel } from '../parts/code.js';
import { notice } from '../parts/states.js';
import { noReplyYet, replyView } from './reply.js';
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
  return results.find((entry) => reply.startsWith(entry.reply));
}

/** The request as free text, with its reply and its curl command. */
export function requestEditor(workspace) {
  const [reply, curl] = [h('div.stack.reply'), h('div')];
  const showCurl = () => fill(curl, codePanel('The same call as curl', curlCommand(body.value), 'shell'));

  async function send() {
    try {
      const toLose = await repliesToLose(workspace);
      const outcome = await sendLegacy(body.value);
      const wasResent = toLose > 0 && (await repliesToLose(workspace)) < toLose;
      fill(reply, replyView(workspace, outcome, { wasResent, entry: await journalEntryOf(workspace, outcome) }));
    } catch (error) {
      fill(reply, notice('bad', error.message));
    }
    await workspace.refreshAccount();
  }

  const sendButton = actionButton('Send', send, { look: '.primary' });
  const body = h('textarea', {
    'aria-label': 'Request body',
    wrap: 'off',
    spellcheck: 'false',
    autocapitalize: 'off',
    oninput: showCurl,
    onkeydown: ({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && sendButton.click(),
  });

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
      fill(reply, noReplyYet());
      showCurl();
    },
  };
}
