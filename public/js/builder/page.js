import { fill, h } from '../core/dom.js';
import { rememberInAddress } from '../core/route.js';
import { actionButton } from '../parts/buttons.js';
import { choiceField } from '../parts/fields.js';
import { pageHeader } from '../parts/page.js';
import { failure, loading, notice } from '../parts/states.js';
import { tabs } from '../parts/tabs.js';
import { requestEditor } from './editor.js';
import { EXAMPLES, EXAMPLE_GROUPS, SAMPLE_SOURCES } from './examples.js';
import { modernEditor } from './modern-editor.js';
import { requestBody, sendLegacy } from './wire.js';

const TABS = { legacy: 'Legacy call', translate: 'Translate to /v1', modern: 'Modern call' };

function methodField(chosen, onchange) {
  const element = choiceField('Method', {}, { onchange });
  const option = (name) => h('option', { selected: name === chosen }, name);
  const group = ([label, examples]) => h('optgroup', { label }, Object.keys(examples).map(option));
  fill(element.querySelector('select'), Object.entries(EXAMPLE_GROUPS).map(group));
  return element;
}

/** The legacy examples, loaded into the editor. */
function legacyPanel(workspace, editor, item) {
  const choice = { method: Object.hasOwn(EXAMPLES, item) ? item : 'Recur', format: 'xml' };
  const [summary, workArea] = [h('p.muted'), h('div.stack', loading())];
  let latestLoad = 0;

  const bodyFor = (method, samples) => {
    const fields = EXAMPLES[method].fields({ ...samples, today: workspace.account.today });
    return requestBody(workspace.account, method, fields, choice.format);
  };

  function offerToMake(sample, samples) {
    const { noun, method } = SAMPLE_SOURCES[sample];
    async function make() {
      const { reason } = await sendLegacy(bodyFor(method, samples));
      if (reason) throw new Error(reason);
      await Promise.all([workspace.refreshAccount(), loadExample()]);
      editor.focus();
    }
    return notice('warning', h('span', `This example needs ${noun}.`), actionButton(`Make one with ${method}`, make));
  }

  async function loadExample() {
    const thisLoad = ++latestLoad;
    workArea.ariaBusy = 'true';
    const samples = await workspace.get('/samples').catch((error) => error);
    if (thisLoad !== latestLoad) return;
    workArea.ariaBusy = 'false';
    if (samples instanceof Error) return fill(workArea, failure(samples, loadExample));

    const example = EXAMPLES[choice.method];
    const offers = example.needs.filter((sample) => !samples[sample]).map((sample) => offerToMake(sample, samples));
    editor.load(bodyFor(choice.method, samples));
    fill(summary, example.summary);
    fill(workArea, offers, editor.element);
  }

  const choose =
    (name) =>
    ({ target }) => {
      choice[name] = target.value;
      history.replaceState(null, '', location.hash.replace(/\/builder[^?]*/, `/builder/${choice.method}`));
      loadExample();
    };

  loadExample();
  return h(
    'div.stack',
    h(
      'div.builder-choices',
      methodField(choice.method, choose('method')),
      choiceField('Format', { xml: 'XML', json: 'JSON' }, { onchange: choose('format') }),
      summary,
    ),
    workArea,
  );
}

export function builderPage(workspace, { item = '', query }) {
  const modern = modernEditor(workspace);
  const editor = requestEditor(workspace, (request) => {
    tabList.choose('modern');
    modern.open(request);
  });
  const legacy = legacyPanel(workspace, editor, item);
  const panel = h('div', { role: 'tabpanel' });

  const tabList = tabs('What to do', TABS, (tab) => {
    rememberInAddress({ tab: tab !== 'legacy' && tab });
    fill(panel, tab === 'modern' ? modern.element : legacy);
    if (tab === 'modern') modern.open();
    else editor.setTranslating(tab === 'translate');
  });
  tabList.choose(Object.keys(TABS).find((tab) => tab === query.get('tab')) ?? 'legacy');

  return [
    pageHeader('Request builder', "Real calls to either API, made with this account's keys and records."),
    tabList.element,
    panel,
  ];
}
