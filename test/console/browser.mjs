import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { SQLITE } from '../support/databases.mjs';
import { openShop, sharedEmulator } from '../support/shop.mjs';
import { needTool } from '../support/tools.mjs';

/** The first opens a page several times faster than a whole browser. */
const BROWSER_NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const LOOPBACK_ONLY =
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost';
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
    /** A new tab has to compile the console and Playwright's scripts again, so tests hand one on. */
    let spareTab;
    let plainTab;

    async function newTab(options) {
      const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
      context.setDefaultTimeout(WAIT_LIMIT_MS);
      context.on('weberror', (failure) => problems.push(failure.error().message));
      return context.newPage();
    }

    async function takePlainTab() {
      [plainTab, spareTab] = [spareTab ?? (await newTab()), undefined];
      return plainTab;
    }

    async function handOn(page) {
      page.context().removeAllListeners('requestfinished').removeAllListeners('requestfailed');
      await Promise.all([page.unrouteAll(), page.evaluate('sessionStorage.clear()')]);
      await page.goto(`${site.emulator.url}/status`);
      spareTab = page;
    }

    const site = {
      openShop: (options) => openShop(site.emulator, options),
      async visit(url, { crossesOrigins, ...options } = {}) {
        const isPlain = !crossesOrigins && Object.keys(options).length === 0;
        const page = await (isPlain && !plainTab ? takePlainTab() : newTab(options));
        // A route would slow every module of every page, and answer preflights in the emulator's place.
        const noteIfForeign = (request) => {
          const { protocol, origin } = new URL(request.url());
          const isForeign = protocol.startsWith('http') && origin !== new URL(url).origin;
          if (isForeign && request.failure()?.errorText !== 'csp') problems.push(`A request for ${request.url()}`);
        };
        if (!crossesOrigins) page.context().on('requestfinished', noteIfForeign).on('requestfailed', noteIfForeign);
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
        chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', LOOPBACK_ONLY] }),
        sharedEmulator(SQLITE),
      ]);
    });
    afterEach(async function () {
      if (plainTab && this.currentTest.isPassed()) await handOn(plainTab);
      plainTab = undefined;
      for (const context of browser.contexts()) if (context !== spareTab?.context()) await context.close();
      const seen = problems;
      problems = [];
      expect(seen).to.deep.equal([]);
    });
    after(() => browser?.close());
    defineTests(site);
  });
}
