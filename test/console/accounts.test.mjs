import { expect } from 'chai';
import { startEmulator } from '../../dist/src/index.js';
import { paymentsOf } from '../support/shop.mjs';
import { describeInBrowser, fillIn, follow, press, settled } from './browser.mjs';

describeInBrowser('Accounts in the console', (site) => {
  it('makes an account and opens it', async () => {
    const page = await site.visit(site.emulator.url);

    await press(page, 'New account');
    const settings = { Dialect: 'opengateway', 'Time zone': 'Europe/Paris', 'Starts at': '2031-03-01T10:00' };
    await fillIn(page, { Name: 'Tea shop', ...settings, 'Delivery delay (ms)': '0' });
    await press(page, 'Create account');
    await page.getByRole('heading', { name: 'Tea shop' }).waitFor();

    const account = await site.emulator.account(page.url().split('#/')[1]);
    expect(await account.state()).to.include({
      dialect: 'opengateway',
      now: '2031-03-01T09:00:00.000Z',
      real_time: false,
      delivery_delay_ms: 0,
      delivery_timeout_ms: 5_000,
    });
  });

  it('makes an account that follows real time', async () => {
    const page = await site.visit(site.emulator.url);

    await press(page, 'New account');
    await fillIn(page, { Name: 'Live shop', Clock: 'real' });
    await press(page, 'Create account');

    expect(await page.locator('.clock-face').innerText()).to.contain('UTC · real time');
  });

  it('opens an account from the list, and copies its key', async () => {
    const shop = await site.openShop({ name: 'Key shop' });
    const page = await site.visit(site.emulator.url);

    await follow(page, 'Key shop');
    await press(page, 'Copy Secret key');

    expect(await page.evaluate(() => navigator.clipboard.readText())).to.equal(shop.secret_key);
  });

  it('downloads a snapshot, resets, and restores it', async () => {
    const shop = await site.openShop();
    await shop.subscribe();
    const page = await site.open(shop);
    const [snapshot] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);

    await press(page, 'Reset…');
    await press(page, 'Reset');
    expect(await paymentsOf(shop)).to.deep.equal([]);

    await press(page, 'Restore…');
    await page.getByLabel('Snapshot file').setInputFiles(await snapshot.path());
    await press(page, 'Restore');
    expect(await paymentsOf(shop)).to.deep.equal(['2030-01-15 10.00']);
  });

  it('deletes an account, and then says that it is gone', async () => {
    const shop = await site.openShop();
    const page = await site.open(shop);

    await press(page, 'Delete…');
    await press(page, 'Delete');
    await page.getByRole('heading', { name: 'Accounts', exact: true }).waitFor();
    await page.goBack();

    expect(await page.getByRole('alert').innerText()).to.contain(String(shop.client_id));
  });

  it('says when the server does not answer, and recovers by itself', async () => {
    const page = await site.open(await site.openShop());

    await page.context().setOffline(true);
    await follow(page, 'Plans');
    expect(await page.getByRole('alert').innerText()).to.contain('The emulator does not answer');
    await page.getByText('This page may be out of date').waitFor();

    await page.context().setOffline(false);
    await page.getByText('No plans yet').waitFor();
    expect(await page.locator('.outage').innerText()).to.equal('');
  });

  describe('with an admin token', () => {
    let emulator;
    before(async () => (emulator = await startEmulator({ adminToken: 'open-sesame' })));
    after(() => emulator.close());

    it('asks until it gets the right one, and remembers it', async () => {
      const account = await emulator.createAccount({ name: 'Locked shop' });
      const page = await site.visit(account.urls.console);
      const enter = async (token) => {
        await fillIn(page, { 'Admin token': token });
        await page.keyboard.press('Enter');
      };

      await enter('wrong');
      await page.getByText('The server refused that token.').waitFor();
      expect(await page.content()).not.to.contain(account.secret_key);

      await enter('open-sesame');
      await page.getByRole('heading', { name: 'Locked shop' }).waitFor();
      await page.reload();
      await settled(page);
      expect(await page.locator('main').innerText()).to.contain(account.secret_key);
    });
  });
});
