import { expect } from 'chai';
import { startReceiver } from '../support/receiver.mjs';
import { variations } from '../support/repeats.mjs';
import { describeInBrowser, settled } from './browser.mjs';

const LONG_WORD = 'Long'.repeat(40);
const MODERN_ID = 'W'.repeat(22);

/** Empty when no control has the focus, since the body's text would hold every label. */
const focusedText = (page) =>
  page.evaluate(() => {
    const { activeElement, body } = document;
    return activeElement === body ? '' : (activeElement.ariaLabel ?? activeElement.innerText);
  });

async function tabTo(page, text) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if ((await focusedText(page)).includes(text)) return;
  }
  throw new Error(`Tab never reached "${text}".`);
}

async function pressEnter(page) {
  await page.keyboard.press('Enter');
  await settled(page);
}

/** An account with something on every page, and no space in any of its texts. */
async function openCrowdedShop(site) {
  const shop = await site.openShop({ name: LONG_WORD });
  const receiver = await startReceiver((_, response) => response.end(LONG_WORD));
  const plan = { name: LONG_WORD, amount: '99999999.99', interval: 30 };
  const { plan_id } = await shop.call('NewPlan', { ...plan, notification_url: `${receiver.url}/${LONG_WORD}` });
  const email = { email_subject: LONG_WORD, email_body: LONG_WORD, from_name: LONG_WORD, from_email: 'a@example.com' };
  await shop.call('NewEmail', { trigger: 'new_recurring', is_html: 1, ...email });
  const customer = { first_name: LONG_WORD, last_name: 'Tester', email: `${LONG_WORD}@example.com` };
  await shop.subscribe({ plan_id }, { customer });
  await shop.addCoupon({ code: LONG_WORD, applies_to: 'charge', percent_off: 5 });
  await shop.advance({ days: 30 });
  await shop.addFault({
    kind: 'decline',
    method: `POST /v1/recurring/charges/${MODERN_ID}/occurrences/${MODERN_ID}/pay`,
  });
  return shop;
}

/** Yields the name of each page once it shows, with all its rows opened. */
async function* everyPage(page, shop) {
  const links = await page.locator('.sidebar nav a').evaluateAll((all) => all.map(({ href }) => href));
  for (const url of [...links, `${shop.urls.console}/subscriptions/1000`, new URL('/#/', page.url()).href]) {
    if (url !== page.url()) {
      const shown = await page.locator('main > *').first().elementHandle();
      await page.evaluate((next) => location.assign(next), url);
      await shown.waitForElementState('hidden');
    }
    await settled(page);
    for (const summary of await page.locator('summary').all()) await summary.click();
    yield new URL(url).hash;
  }
}

describeInBrowser('Using the console', (site) => {
  it('works by keyboard: skips the navigation, fills a dialog, and gets the focus back', async () => {
    const page = await site.open(await site.openShop(), '/plans');

    await page.keyboard.press('Tab');
    expect(await focusedText(page)).to.equal('Skip to content');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
    expect(await focusedText(page)).to.equal('New plan');
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).to.equal('solid');

    await page.keyboard.press('Enter');
    await page.keyboard.type('Pro');
    await page.keyboard.press('Tab');
    await page.keyboard.type('19.00');
    await pressEnter(page);

    expect(await page.locator('tbody').innerText()).to.contain('$19.00');
    expect(await focusedText(page)).to.equal('New plan');
  });

  it('keeps the focus on a button whose work redraws the page', async () => {
    const page = await site.open(await openCrowdedShop(site), '/notifications');

    await tabTo(page, '+1 day');
    await pressEnter(page);
    expect(await focusedText(page)).to.equal('+1 day');

    await tabTo(page, 'recurring_charge');
    await pressEnter(page);
    await tabTo(page, 'Resend');
    await pressEnter(page);
    expect(await page.locator('.attempts li').count()).to.equal(2);
    expect(await focusedText(page)).to.equal('Resend');
  });

  it('has the controls of a row in place as it opens, so that a quick Tab does not pass them', async () => {
    const page = await site.open(await openCrowdedShop(site), '/notifications');

    const buttons = await page
      .locator('summary')
      .first()
      .evaluate((summary) => {
        summary.click();
        return [...summary.parentElement.querySelectorAll('button')].map(({ innerText }) => innerText);
      });

    expect(buttons).to.include('Resend');
  });

  for (const width of variations([375, 720, 1000])) {
    it(`fits every page into ${width} pixels`, async () => {
      const shop = await openCrowdedShop(site);
      const page = await site.open(shop, '', { viewport: { width, height: 700 } });

      for await (const name of everyPage(page, shop)) {
        const tooWide = await page.evaluate(() =>
          [...document.querySelectorAll('html, .card')].filter((box) => box.scrollWidth > box.clientWidth),
        );
        expect(tooWide, name).to.deep.equal([]);
      }
    });
  }

  it('labels every control, asks only its own server, and leaves no trace in the journal', async () => {
    const shop = await openCrowdedShop(site);
    const journal = await shop.requests();
    const page = await site.open(shop);
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));

    for await (const name of everyPage(page, shop)) {
      const unlabelled = await page
        .locator('a, button, input, select, textarea, iframe')
        .evaluateAll((controls) =>
          controls
            .filter((each) => !(each.ariaLabel || each.title || each.labels?.length || each.textContent))
            .map((each) => each.outerHTML),
        );
      expect(unlabelled, name).to.deep.equal([]);
    }

    expect([...origins]).to.deep.equal([site.emulator.url]);
    expect(await shop.requests()).to.deep.equal(journal);
  });
});
