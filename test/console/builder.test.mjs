import { expect } from 'chai';
import { METHODS } from '../../dist/src/api/legacy/dispatcher.js';
import { run } from '../support/processes.mjs';
import { itAtLength } from '../support/repeats.mjs';
import { needTool } from '../support/tools.mjs';
import { describeInBrowser, press, settled, textsOf } from './browser.mjs';

const panelText = (page, title) => page.locator('figure', { hasText: title }).locator('pre').textContent();

async function choose(page, label, value) {
  await page.getByLabel(label, { exact: true }).selectOption(value);
  await settled(page);
}

describeInBrowser('The request builder', (site) => {
  it('has an example for every legacy method', async () => {
    const page = await site.open(await site.openShop(), '/builder');

    expect(await page.locator('optgroup option').allTextContents()).to.have.members(Object.keys(METHODS));
  });

  for (const [format, dialect] of [
    ['xml', 'receivepay'],
    ['json', 'opengateway'],
  ]) {
    itAtLength(`sends every example with success, as ${format} to a new ${dialect} account`, async () => {
      const shop = await site.openShop({ dialect, client_type: 'service_provider' });
      const page = await site.open(shop, '/builder');
      await choose(page, 'Format', format);
      const offers = page.getByRole('button', { name: /^Make one/ });

      for (const method of Object.keys(METHODS)) {
        await choose(page, 'Method', method);
        for (const offer of await textsOf(offers)) await press(page, offer);
        await page.getByLabel('Request body').press('Control+Enter');
        await settled(page);

        expect(await page.locator('main .badge').innerText(), method).to.equal('OK');
        expect((await shop.requests()).at(-1)).to.include({ method, reason: null });
      }
    });
  }

  it('shows the reason for an error', async () => {
    const page = await site.open(await site.openShop(), '/builder/GetPlan');

    await press(page, 'Send');

    expect(await page.locator('main .notice.bad').innerText()).to.equal('plan_id is required.');
    expect(await panelText(page, 'Reply')).to.contain('<error>6006</error>');
  });

  it('gives a curl command that a shell passes on unchanged', async function () {
    needTool(this, 'curl');
    const shop = await site.openShop({ secret_key: `k'&<"$y` });
    const page = await site.open(shop, '/builder/NewCustomer');
    const name = `O'Tester "$HOME" \`pwd\` \\n é!`;
    const body = page.getByLabel('Request body');
    await body.fill((await body.inputValue()).replace('Tester', () => name));

    const { stdout } = await run('sh', ['-c', await panelText(page, 'The same call as curl')]);

    expect(stdout).to.contain('Customer created.');
    expect((await shop.call('GetCustomer', { customer_id: 1000 })).customer.last_name).to.equal(name);
  });

  it('says that a reply was lost, even if the browser hides that by sending again', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, '/builder/Charge');
    await shop.addFault({ kind: 'lost_reply' });

    await press(page, 'Send');

    const wasResent = (await shop.requests()).length > 1;
    expect(await page.locator('main .notice').innerText()).to.match(
      wasResent ? /sent the request again/ : /^No reply came/,
    );
  });
});
