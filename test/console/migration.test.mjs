import { readFile } from 'node:fs/promises';
import { expect } from 'chai';
import { cutTo, importBook, recordedBook } from '../migration/recorded-book.mjs';
import { describeInBrowser, press } from './browser.mjs';

describeInBrowser('Migration in the console', (site) => {
  it('shows the verdict and the report, and hands over the four files', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ occurrences: 4 });
    const page = await site.open(shop, '/migration');

    await page.getByLabel('Cutover').fill('2030-02-20');
    await page.getByLabel('calendar months').check();
    await press(page, 'Rehearse migration');

    expect(await page.locator('.notice.good').innerText()).to.match(/^Proven\. 2 payments after Feb 20, 2030 compared/);
    expect(await page.locator('iframe').getAttribute('sandbox')).to.equal('');
    expect(await page.frameLocator('iframe').locator('body').innerText()).to.contain('2030-02-20');

    const { body } = await shop.control('POST', '/migration', { cutover: '2030-02-20', calendar_months: true });
    for (const name of ['requests.jsonl', 'report.html', 'report.csv', 'cards.csv']) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
      expect(download.suggestedFilename()).to.equal(name);
      expect(await readFile(await download.path(), 'utf8')).to.equal(body.files[name]);
    }
  });

  it('says when the proof fails', async () => {
    const shop = await site.openShop();
    await shop.subscribe({ occurrences: 4 });
    const page = await site.open(shop, '/migration');
    // The real translation is right, so the verdict is turned on its way to the page.
    await page.route('**/migration', async (route) => {
      const json = { ...(await (await route.fetch()).json()), proven: false, differences: 1 };
      await route.fulfill({ json });
    });

    await press(page, 'Rehearse migration');

    expect(await page.locator('[role=status] .notice.bad').innerText()).to.equal(
      'Not proven. 3 payments after Jan 15, 2030 compared, with a difference on 1 subscription. 1 active subscription: request (1). To decide: early end (1).',
    );
  });

  it('lifts the ends that are named', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    const id = await shop.subscribe({ occurrences: 1 });
    const page = await site.open(shop, '/migration');

    await page.getByLabel('Bill on').fill(`default_end, ${id}`);
    await press(page, 'Rehearse migration');

    expect(await page.locator('.notice.good').innerText()).to.match(/ 2 active subscriptions: request \(2\)\.$/);
    expect(await page.frameLocator('iframe').locator('.verdict').innerText()).to.contain('The end is lifted from 2');
  });

  it('says why a copy is not proven', async () => {
    const { copy } = await importBook(site.emulator, cutTo(recordedBook(), [1758]));
    const page = await site.open(copy, '/migration');

    await press(page, 'Rehearse migration');

    expect(await page.locator('[role=status] .notice.bad').innerText()).to.match(
      /^Not proven\. The copy has no active/,
    );
  });

  it('says why a cutover is refused', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop, '/migration');

    await page.getByLabel('Cutover').fill('2029-01-01');
    await press(page, 'Rehearse migration');

    const { body } = await shop.control('POST', '/migration', { cutover: '2029-01-01' });
    expect(await page.getByRole('alert').innerText()).to.equal(body.error);
    expect(await page.locator('iframe').count()).to.equal(0);
  });
});
