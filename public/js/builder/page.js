import { fill, h } from '../core/dom.js';
import { actionButton } from '../parts/buttons.js';
import { choiceField } from '../parts/fields.js';
import { pageHeader } from '../parts/page.js';
import { failure, loading, notice } from '../parts/states.js';
import { requestEditor } from './editor.js';
import { EXAMPLES, EXAMPLE_GROUPS, SAMPLE_SOURCES } from './examples.js';
import { requestBody, sendLegacy } from './wire.js';

function methodField(chosen, onchange) {
  const element = choiceField('Method', {}, { onchange });
  const option = (name) => h('option', { selected: name === chosen }, name);
  const group = ([label, examples]) => h('optgroup', { label }, Object.keys(examples).map(option));
  fill(element.querySelector('select'), Object.entries(EXAMPLE_GROUPS).map(group));
  return element;
}

export function builderPage(workspace, { item = '' }) {
  const choice = { method: Object.hasOwn(EXAMPLES, item) ? item : 'Recur', format: 'xml' };
  const [summary, workArea] = [h('p.muted'), h('div.stack', loading())];
  const editor = requestEditor(workspace);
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
      history.replaceState(null, '', workspace.link(`/builder/${choice.method}`));
      loadExample();
    };

  loadExample();
  return [
    pageHeader('Request builder', "Real calls to the legacy API, made with this account's keys and records."),
    h(
      'div.builder-choices',
      methodField(choice.method, choose('method')),
      choiceField('Format', { xml: 'XML', json: 'JSON' }, { onchange: choose('format') }),
      summary,
    ),
    workArea,
  ];
}
