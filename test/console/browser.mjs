import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { SQLITE } from '../support/databases.mjs';
import { openShop, sharedEmulator } from '../support/shop.mjs';
import { needTool } from '../support/tools.mjs';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const WAIT_LIMIT_MS = 20_000;

/** Resolves once no part of the page is loading and no button is at work. */
export async function settled(page) {
  await page.locator('main').waitFor();
  await page.locator('.loading, .busy, [aria-busy=true]').first().waitFor({ state: 'detached' });
}

/** Presses a button, and waits for what it does. */
export async function press(page, name) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

/** Follows a link within the console, and waits for its page. */
export async function follow(page, name) {
  const heading = await page.locator('main > *').first().elementHandle();
  await page.getByRole('link', { name }).first().click();
  await heading.waitForElementState('hidden');
  await settled(page);
}

/** Fills a dialog's fields by their labels. */
export async function fillIn(page, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = page.getByRole('dialog').getByLabel(label, { exact: true });
    const isChoice = await control.evaluate(({ tagName }) => tagName === 'SELECT');
    await (isChoice ? control.selectOption(value) : control.fill(value));
  }
}

/** What each match shows, on one line. */
export const textsOf = async (locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

/** Runs a suite with a browser. A test fails if a page throws, or asks for anything from another origin. */
export function describeInBrowser(title, defineTests) {
  describe(title, () => {
    let browser;
    let problems = [];

    const site = {
      openShop: (options) => openShop(site.emulator, options),
      async visit(url, { crossesOrigins, ...options } = {}) {
        const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
        context.setDefaultTimeout(WAIT_LIMIT_MS);
        context.on('weberror', (failure) => problems.push(failure.error().message));
        // With a route, Playwright answers preflights itself, which would hide a fault in the emulator's.
        if (!crossesOrigins)
          await context.route(
            ({ origin }) => origin !== new URL(url).origin,
            (route) => {
              problems.push(`A request for ${route.request().url()}`);
              return route.abort();
            },
          );
        const page = await context.newPage();
        await page.goto(url);
        return page;
      },
      /** Opens one of the account's pages, such as `/plans`, and waits until it has loaded. */
      async open(shop, path = '', options = {}) {
        const page = await site.visit(shop.urls.console + path, options);
        await settled(page);
        return page;
      },
    };

    before(async function () {
      const executablePath = needTool(this, ...BROWSER_NAMES);
      [browser, site.emulator] = await Promise.all([
        chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] }),
        sharedEmulator(SQLITE),
      ]);
    });
    afterEach(async () => {
      for (const context of browser.contexts()) await context.close();
      const seen = problems;
      problems = [];
      expect(seen).to.deep.equal([]);
    });
    after(() => browser?.close());
    defineTests(site);
  });
}
