import { expect } from 'chai';
import { MONTHLY, openPair } from '../porting/support.mjs';
import { run } from '../support/processes.mjs';
import { needTool } from '../support/tools.mjs';
import { describeInBrowser, press, settled, textsOf } from './browser.mjs';

describeInBrowser('Porting in the console', (site) => {
  it("sets a payer's calendars side by side, marks the first difference, and lets its cause be ignored", async () => {
    const pair = await openPair(site);
    const card = { name: '<b>Ada</b>' };
    await pair.recur({ occurrences: 3 }, { email: '', card });
    await pair.port({ ...MONTHLY, max_occurrences: 3 }, { email: '', card });
    const page = await site.open(pair.old, '/compare');

    await page.getByLabel('The port').selectOption(`${pair.ported.client_id}`);
    await press(page, 'Compare');

    expect(await page.locator('[role=status] .notice').innerText()).to.match(/^Not equal\.\s+The port bills 1 of 1/);
    expect(await page.locator('main summary').innerText()).to.include('<b>Ada</b>, card 4242');
    expect(await textsOf(page.locator('.calendars tbody tr'))).to.deep.equal([
      'Jan 15, 2030 $10.00 $10.00',
      'Feb 14, 2030 First difference $10.00 –',
      'Feb 15, 2030 – $10.00',
      'Mar 15, 2030 – $10.00',
      'Mar 16, 2030 $10.00 –',
    ]);
    await press(page, 'Ignore month_for_days');
    expect(await page.locator('.notice.good').innerText()).to.include('apart from month_for_days');

    await pair.ported.advance({ days: 1 });
    await press(page, 'Compare');
    expect(await page.getByRole('alert').innerText()).to.include('Move the clock that is behind');
  });

  it('translates what was typed, changing nothing, and sends the translation to /v1', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, '/builder/Recur');
    const body = page.getByLabel('Request body');
    const typed = (await body.inputValue()).replace('9.99', '7.25');
    await body.fill(typed.replace('<notification_url>', '$&http://127.0.0.1:9/hook'));

    await page.getByRole('tab', { name: 'Translate' }).click();
    await press(page, 'Translate');

    expect(await page.locator('figure', { hasText: 'POST /v1/charges' }).innerText()).to.include('"amount": 725');
    expect(await page.locator('.notice.warning').innerText()).to.match(/^notification_url /);
    expect(await shop.requests()).to.deep.equal([]);

    await press(page, 'Open as a modern call');
    await press(page, 'Send');
    expect((await shop.modern('GET', '/recurring/charges')).results[0]).to.include({ amount: 725 });
  });

  it('sends every modern example with success, and gives a refusal its reason and its curl command', async function () {
    needTool(this, 'curl');
    const shop = await site.openShop();
    const page = await site.open(shop, '/builder?tab=modern');

    for (const example of await page.getByLabel('Example').locator('option').allTextContents()) {
      await page.getByLabel('Example').selectOption(example);
      await settled(page);
      await press(page, 'Send');
      expect(await page.locator('main .badge').innerText(), example).to.equal('OK');
    }

    await page.getByLabel('Verb').selectOption('POST');
    await page.getByLabel('Path').fill('/charges');
    await page.getByLabel('Request body').fill(`{"amount": 0, "reference": "it's"}`);
    await press(page, 'Send');
    expect(await page.locator('main .notice.bad').innerText()).to.include('Amount is less than the minimum');
    const curl = await page.locator('figure', { hasText: 'as curl' }).locator('pre').textContent();
    expect((await run('sh', ['-c', curl])).stdout).to.include('below_minimum_value');
  });
});
